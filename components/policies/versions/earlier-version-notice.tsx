import { History } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { useHasRole } from '@/components/live/use-role';
import { Button, ButtonLink } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import type { PolicyDetail } from '@/server/services/policies/versions';
import { RollBackDialog } from './roll-back-dialog';

export function EarlierVersionNotice({ detail }: { detail: PolicyDetail }): ReactNode {
  const [rollingBack, setRollingBack] = useState(false);
  const mayChange = useHasRole('operator');
  return (
    <Notice>
      <div className="flex flex-wrap items-center gap-2">
        <p className="flex-1 basis-64">
          This is an earlier version. v{detail.activeVersion} is in force; the bearer counts are today&apos;s.
        </p>
        <ButtonLink size="sm" href={routes.policy(detail.name)}>
          Open the active version
        </ButtonLink>
        {mayChange && (
          <Button size="sm" onClick={() => setRollingBack(true)}>
            <History /> Roll back to v{detail.version}
          </Button>
        )}
      </div>
      {rollingBack && <RollBackDialog detail={detail} onClose={() => setRollingBack(false)} />}
    </Notice>
  );
}
