import type { ReactNode } from 'react';
import type { PolicyDetail } from '@/server/services/policies/versions';

export function VersionOptions({ detail }: { detail: Pick<PolicyDetail, 'versions' | 'activeVersion'> }): ReactNode {
  return detail.versions.map(({ version, note }) => (
    <option key={version} value={version}>
      v{version}
      {version === detail.activeVersion ? ', active' : note && `: ${note}`}
    </option>
  ));
}
