import { RotateCw } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { api, client } from '@/components/live/api';
import { QueryView } from '@/components/live/query-view';
import { Time } from '@/components/live/time';
import { useLiveQuery } from '@/components/live/use-live-query';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { Fact, Facts } from '@/components/ui/figures';
import { Panel, PanelBody } from '@/components/ui/panel';
import { formatCount } from '@/lib/units';
import { TickField } from '../form/fields';
import { FormDialog } from '../form/form-dialog';

export function KeysPanel(): ReactNode {
  const query = useLiveQuery(api.flows.summary.queryOptions(), { on: 'flows', restMs: 3_000 });
  const [rotating, setRotating] = useState(false);
  const rotate = useHasRole('operator') && (
    <Button size="sm" onClick={() => setRotating(true)}>
      <RotateCw /> Rotate key
    </Button>
  );
  return (
    <Panel title="Token keys" hint="Their secrets are never shown" actions={rotate}>
      <QueryView query={query} placeholderClass="h-24">
        {({ keys, totals }) => {
          const { VALID: valid = 0, ...rejected } = totals.tokens;
          return (
            <PanelBody>
              <Facts>
                {keys.length === 0 && <Fact label="Key">None yet. The first is made with the first token.</Fact>}
                {keys.map(({ id, since }, index) => (
                  <Fact key={id} label={`Key ${id}`}>
                    <span>
                      {index === 0 ? 'Signs new tokens' : 'Only checks older tokens'}. Made <Time at={since} />
                    </span>
                  </Fact>
                ))}
                <Fact label="Tokens accepted">{formatCount(valid)}</Fact>
                <Fact label="Tokens rejected">
                  {formatCount(Object.values(rejected).reduce((sum, count) => sum + count, 0))}
                </Fact>
              </Facts>
            </PanelBody>
          );
        }}
      </QueryView>
      {rotating && (
        <FormDialog
          title="Rotate the token key?"
          description="Tokens under the present key stay valid until the next rotation. Older ones are rejected from now on."
          submitLabel="Rotate"
          read={(read) => ({ revoke: read.flag('revoke') })}
          submit={(rotation) => client.flows.rotateKey.mutate(rotation)}
          onClose={() => setRotating(false)}
        >
          {(form) => (
            <TickField
              form={form}
              name="revoke"
              label="The key has leaked: void every token now"
              className="col-span-2"
            />
          )}
        </FormDialog>
      )}
    </Panel>
  );
}
