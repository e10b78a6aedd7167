import { Eye, ShieldCheck } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { useAction } from '@/components/live/use-action';
import { useHasRole } from '@/components/live/use-role';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Link } from '@/components/ui/link';
import { Panel, PanelBody } from '@/components/ui/panel';

/** Observing harms nobody, so it takes one click. Enforcing again asks first. */
export function ObservePanel({ observeAll }: { observeAll: boolean }): ReactNode {
  const [confirming, setConfirming] = useState(false);
  const change = useAction(api.controls.change.mutationOptions({ onSuccess: () => setConfirming(false) }));
  const action = observeAll ? (
    <Button onClick={() => setConfirming(true)}>
      <ShieldCheck /> Enforce again
    </Button>
  ) : (
    <Button disabled={change.isPending} onClick={() => change.mutate({ observeAll: true })}>
      <Eye /> Put the whole network in observe
    </Button>
  );
  const state = observeAll ? (
    <Badge tone="warning">Observing everywhere</Badge>
  ) : (
    <Badge>Each cell in its own mode</Badge>
  );
  return (
    <Panel title="Enforce or observe" hint={state} actions={useHasRole('operator') && action}>
      <PanelBody className="text-muted max-w-3xl">
        An observing cell admits everything, drops nothing and lifts its throttles. It records{' '}
        <Link href={routes.drops({ show: 'observed' })} className="link">
          what it would have done
        </Link>
        , once per bearer and episode. This switch overrides every cell&rsquo;s own mode, and leaves those modes as they
        are.
      </PanelBody>
      {confirming && (
        <Dialog
          title="Enforce again?"
          description="Each cell returns to its own mode. Congested cells start barring at once, and shedding at their next report."
          onClose={() => setConfirming(false)}
        >
          <DialogActions>
            <Button onClick={() => setConfirming(false)}>Keep observing</Button>
            <Button variant="primary" disabled={change.isPending} onClick={() => change.mutate({ observeAll: false })}>
              Enforce
            </Button>
          </DialogActions>
        </Dialog>
      )}
    </Panel>
  );
}
