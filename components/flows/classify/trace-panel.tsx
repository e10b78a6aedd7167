import { Reply, Send } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { StepBadge, StepWords } from '@/components/filters/learning-step';
import { api, faultsIn, type Outputs } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { useAction } from '@/components/live/use-action';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { Panel } from '@/components/ui/panel';
import { EmptyState } from '@/components/ui/states';
import { explainFlow, explainVerdict } from '@/server/flows/schemas/explain';
import type { TraceQuestion } from '@/server/services/schemas/flows';
import { placeFaults, Reader, type Values } from '../form/reader';
import type { Plane } from '../plane';
import { firstPacket, readQuestion, replyTo } from './packet';
import { PacketFields, PacketPicker } from './packet-fields';
import { TracePicture } from './trace-picture';
import { TraceSteps } from './trace-steps';

export function TracePanel({ plane }: { plane: Plane }): ReactNode {
  const [values, setValues] = useState(() => firstPacket(plane));
  const reader = new Reader(values);
  const question = readQuestion(plane, reader);
  const query = useLiveQuery(
    api.flows.trace.queryOptions(
      { sessionRef: plane.sessionRef, ...(question ?? { direction: 'uplink' }) },
      { enabled: question !== undefined },
    ),
    { on: 'flows', restMs: 1_500 },
  );
  const refused = faultsIn(query.error).map(({ field, message }) => ({
    field: field === 'tokenOfSerial' ? 'carries' : field,
    message,
  }));
  const send = useAction(api.flows.act.mutationOptions());
  const set = (change: Values): void => {
    setValues({ ...values, ...change });
    send.reset();
  };
  const sendIt = ({ tokenOfSerial, bearerId, direction, header, qfi, token }: TraceQuestion): void => {
    const tokenOf = plane.flows.find(({ serial }) => serial === tokenOfSerial)?.flow;
    send.mutate({ op: 'packet', session: plane.session, direction, header, qfi, token, tokenOf, bearer: bearerId });
  };
  const askable = question !== undefined && refused.length === 0;
  const actions = (
    <>
      <PacketPicker plane={plane} onPick={set} />
      <Button size="sm" onClick={() => set(replyTo(values))}>
        <Reply /> Its reply
      </Button>
      {useHasRole('operator') && (
        <Button
          variant="primary"
          size="sm"
          disabled={!askable || question.spoilt !== undefined || send.isPending}
          onClick={() => question && sendIt(question)}
        >
          <Send /> Send it
        </Button>
      )}
    </>
  );
  return (
    <Panel
      title="Follow a packet"
      hint={question?.spoilt ? 'Such a token can be followed, but not sent' : 'Nothing changes unless it is sent'}
      actions={actions}
    >
      <PacketFields plane={plane} form={{ values, faults: placeFaults([...reader.faults, ...refused], values), set }} />
      {send.data && <Sent result={send.data} />}
      <div className="border-t">
        {askable ? (
          <QueryView query={query} placeholderClass="h-64">
            {(trace) => (
              <>
                <TracePicture plane={plane} question={question} trace={trace} />
                <TraceSteps trace={trace} />
              </>
            )}
          </QueryView>
        ) : (
          <EmptyState title="That is not a packet yet" className="h-64">
            Mend the marked field, or pick a packet.
          </EmptyState>
        )}
      </div>
    </Panel>
  );
}

function Sent({ result: { packet, bearer, flow, learning = [] } }: { result: Outputs['flows']['act'] }): ReactNode {
  return (
    <div role="status" className="bg-raised mx-4 mb-3 flex flex-col gap-1.5 rounded-md px-3 py-2 wrap-anywhere">
      <p>
        <b className="font-semibold">Sent.</b> {packet && explainVerdict(packet, Number(bearer?.split('/')[1]))}{' '}
        {flow && explainFlow(flow)}
      </p>
      {learning.map((step, index) => (
        <div key={index} className="flex items-start gap-2">
          <StepBadge kind={step.kind} />
          <div>
            <StepWords step={step} />
          </div>
        </div>
      ))}
    </div>
  );
}
