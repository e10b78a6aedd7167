import { useState, type ReactNode } from 'react';
import { routes } from '@/components/domain/routes';
import { Time } from '@/components/live/time';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Link } from '@/components/ui/link';
import { Panel } from '@/components/ui/panel';
import type { PolicyDetail } from '@/server/services/policies/versions';
import { CompareDialog } from './compare-dialog';

export function VersionList({ detail }: { detail: PolicyDetail }): ReactNode {
  const { name, activeVersion, versions } = detail;
  const hint = versions.length < activeVersion ? `The latest ${versions.length}` : 'Every save is kept';
  const [comparing, setComparing] = useState(false);
  const compare = activeVersion > 1 && (
    <Button variant="ghost" size="sm" className="-mr-2" onClick={() => setComparing(true)}>
      Compare
    </Button>
  );
  return (
    <Panel title="Versions" hint={hint} actions={compare}>
      <ol className="max-h-56 overflow-y-auto rounded-b-lg">
        {versions.map(({ version, author, note, createdAt }) => (
          <li key={version} className="border-t">
            <Link
              href={routes.policy(name, { version: version === activeVersion ? undefined : version })}
              aria-current={version === detail.version || undefined}
              className="hover:bg-raised/60 aria-[current]:bg-raised/60 block px-4 py-1.5 -outline-offset-2"
            >
              <span className="flex items-center gap-2">
                <span className="font-semibold tabular-nums">v{version}</span>
                {version === activeVersion && <Badge tone="outline">Active</Badge>}
                <span className="text-faint ml-auto truncate text-xs">
                  {author} · <Time at={createdAt} />
                </span>
              </span>
              <span className="text-muted block text-xs wrap-anywhere">{note || 'No note'}</span>
            </Link>
          </li>
        ))}
      </ol>
      {comparing && <CompareDialog detail={detail} onClose={() => setComparing(false)} />}
    </Panel>
  );
}
