import type { ReactNode } from 'react';
import { Age } from '@/components/live/time';
import { Panel, PanelBody } from '@/components/ui/panel';
import { formatCount } from '@/lib/units';
import { INTERFACES } from '@/server/services/schemas/diameter';
import { useOpenMessage } from './message-view';
import { INTERFACE_COLOURS, InterfaceMark, messagesIn, type Status } from './parts';

export function TrafficPanel({ status: { seconds, errors } }: { status: Status }): ReactNode {
  const peak = Math.max(...seconds.map(messagesIn));
  return (
    <Panel title="Traffic" hint={`Last minute, at most ${formatCount(peak)} a second`}>
      <PanelBody>
        <div role="img" aria-label="Messages in each second of the last minute" className="flex h-28 gap-px border-b">
          {seconds.map((second) => (
            <div key={second.at} title={formatCount(messagesIn(second))} className="flex flex-1 flex-col-reverse">
              {INTERFACES.map((name) => (
                <div
                  key={name}
                  className={INTERFACE_COLOURS[name]}
                  style={{ height: `${(100 * second[name]) / Math.max(1, peak)}%` }}
                />
              ))}
            </div>
          ))}
        </div>
        <div className="mt-2 flex flex-wrap gap-x-4 text-xs tabular-nums">
          {INTERFACES.map((name) => (
            <span key={name} className="flex items-center gap-1">
              <InterfaceMark name={name} /> {formatCount(seconds.reduce((sum, second) => sum + second[name], 0))}
            </span>
          ))}
        </div>
      </PanelBody>
      <h3 className="border-t px-4 pt-2.5 pb-1 font-semibold">
        Errors <span className="text-faint ml-1.5 text-xs font-normal">Since the server started</span>
      </h3>
      {errors.length === 0 ? (
        <p className="text-faint px-4 pb-4">No answer has carried an error.</p>
      ) : (
        <ul className="min-h-24 flex-1 basis-0 overflow-y-auto pb-1">
          {errors.map((error) => (
            <ErrorEntry key={error.lastId} {...error} />
          ))}
        </ul>
      )}
    </Panel>
  );
}

function ErrorEntry({ code, name, direction, count, lastAt, lastId, ...error }: Status['errors'][number]): ReactNode {
  const [, open] = useOpenMessage();
  return (
    <li>
      <button
        type="button"
        onClick={() => open(lastId)}
        className="hover:bg-raised/60 flex w-full items-center gap-2 px-4 py-1 text-left -outline-offset-2"
      >
        <span className="min-w-0 flex-1">
          <span className="block truncate font-medium">
            {code} {name}
          </span>
          <span className="text-faint block text-xs">
            {direction === 'in' ? 'Received' : 'Sent'} on {error.interface}, last <Age since={lastAt} /> ago
          </span>
        </span>
        <span className="tabular-nums">{formatCount(count)}</span>
      </button>
    </li>
  );
}
