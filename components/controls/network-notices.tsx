import type { ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { api } from '@/components/live/api';
import { Time } from '@/components/live/time';
import { useAction } from '@/components/live/use-action';
import { useHasRole } from '@/components/live/use-role';
import { Button, ButtonLink } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import { formatCount } from '@/lib/units';
import { useControls } from './use-controls';

/** On every screen, for as long as Headroom is not acting as its tables say. */
export function NetworkNotices(): ReactNode {
  const { data: controls } = useControls();
  const release = useAction(api.controls.releaseBrake.mutationOptions());
  const operator = useHasRole('operator');
  if (!controls) return null;

  const releaseButton = (
    <Button size="sm" disabled={release.isPending} onClick={() => release.mutate()}>
      Release the brake
    </Button>
  );
  const settingsLink = (
    <ButtonLink size="sm" href={routes.settings()}>
      Change
    </ButtonLink>
  );
  return (
    <>
      {controls.brake && (
        <Notice tone="danger" className="mb-3" action={operator && releaseButton}>
          <strong className="font-semibold">The brake has stopped shedding.</strong> Congestion drops reached{' '}
          {formatCount(controls.maxDropsPerMinute ?? 0)} a minute. Shedding resumes by itself at{' '}
          <Time at={controls.brake.releasesAt} />.
        </Notice>
      )}
      {controls.observeAll && (
        <Notice tone="warning" className="mb-3" action={operator && settingsLink}>
          <strong className="font-semibold">The whole network is only observing.</strong> Nothing is dropped, throttled
          or barred; Headroom records what it would have done.
        </Notice>
      )}
    </>
  );
}
