import { useMutation } from '@tanstack/react-query';
import { ChevronDown, Download, Upload } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { useRef, type ReactNode } from 'react';
import { client } from '@/components/live/api';
import { Button } from '@/components/ui/button';
import { downloadText } from '@/components/ui/download';
import { MenuList } from '@/components/ui/menu';
import { CSV_TYPE } from '@/lib/csv';
import type { Policy } from '@/server/engine';
import { MAX_IMPORT_BYTES } from '@/server/services/schemas/policies';
import { tableToCsv } from '@/server/services/schemas/policy-files';
import { FaultDialog } from './fault-dialog';

const EXPORTS = [
  { label: 'Threshold table', format: 'CSV', table: 'levels', ending: '-thresholds.csv' },
  { label: 'QCI table', format: 'CSV', table: 'qci', ending: '-qci.csv' },
  { label: 'Whole policy', format: 'JSON', table: undefined, ending: '.json' },
] as const;

/** The server is sent the bytes, since only it can tell their encoding. One byte too many shows it a file too large. */
async function readFile(file: File): Promise<Partial<Policy>> {
  const bytes = new Uint8Array(await file.slice(0, MAX_IMPORT_BYTES + 1).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return client.policies.readFile.mutate({ base64 });
}

export function ImportButton({ onImport }: { onImport: (part: Partial<Policy>, file: File) => void }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const read = useMutation({ mutationFn: readFile, onSuccess: onImport });
  return (
    <>
      <Button
        title="Either table as CSV, or a whole policy as JSON, into the draft"
        onClick={() => input.current?.click()}
      >
        <Upload /> Import
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        accept=".csv,.tsv,.txt,.json"
        onChange={({ target }) => {
          if (target.files?.[0]) read.mutate(target.files[0]);
          // Or choosing the same file again, once mended, would not count as a change.
          target.value = '';
        }}
      />
      {read.error && (
        <FaultDialog title={`${read.variables.name} was not imported`} error={read.error} onClose={read.reset} />
      )}
    </>
  );
}

/** `policy` is undefined while the draft has errors. */
export function ExportMenu({ fileName, policy }: { fileName: string; policy: Policy | undefined }): ReactNode {
  const save = ({ table, ending }: (typeof EXPORTS)[number]): void => {
    if (!policy) return;
    if (table) downloadText(fileName + ending, tableToCsv(policy, table), CSV_TYPE);
    else downloadText(fileName + ending, `${JSON.stringify(policy, null, 2)}\n`, 'application/json');
  };
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        <Button disabled={!policy}>
          <Download /> Export <ChevronDown className="text-faint" />
        </Button>
      </DropdownMenu.Trigger>
      <MenuList align="end" className="w-52">
        {EXPORTS.map((each) => (
          <DropdownMenu.Item
            key={each.label}
            onSelect={() => save(each)}
            className="data-highlighted:bg-raised flex h-8 cursor-pointer items-center justify-between rounded px-2 outline-none"
          >
            {each.label} <span className="text-faint text-xs">{each.format}</span>
          </DropdownMenu.Item>
        ))}
      </MenuList>
    </DropdownMenu.Root>
  );
}
