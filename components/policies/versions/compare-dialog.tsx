import { useState, type ReactNode } from 'react';
import { Dialog } from '@/components/ui/dialog';
import { Field, Select } from '@/components/ui/form';
import type { PolicyDetail } from '@/server/services/policies/versions';
import { VersionChanges } from './version-changes';

export function CompareDialog({ detail, onClose }: { detail: PolicyDetail; onClose: () => void }): ReactNode {
  const { name, version, activeVersion, versions } = detail;
  const [pair, setPair] = useState({ from: Math.min(version, activeVersion - 1), to: activeVersion });
  const picker = (side: 'from' | 'to', label: string): ReactNode => (
    <Field label={label}>
      {(control) => (
        <Select
          {...control}
          value={pair[side]}
          onChange={(event) => setPair({ ...pair, [side]: Number(event.target.value) })}
        >
          {!versions.some((each) => each.version === version) && <option value={version}>v{version}</option>}
          {versions.map((each) => (
            <option key={each.version} value={each.version}>
              {[`v${each.version}`, each.author, each.note].filter(Boolean).join(' · ')}
            </option>
          ))}
        </Select>
      )}
    </Field>
  );
  return (
    <Dialog title="Compare versions" className="max-w-2xl" onClose={onClose}>
      <div className="mb-4 grid grid-cols-2 gap-3">
        {picker('from', 'From')}
        {picker('to', 'To')}
      </div>
      <VersionChanges name={name} {...pair} />
    </Dialog>
  );
}
