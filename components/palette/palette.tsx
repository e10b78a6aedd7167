import { Command } from 'cmdk';
import { useRouter } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { messageOf } from '@/components/live/api';
import { Dialog } from '@/components/ui/dialog';
import { Notice } from '@/components/ui/states';
import { useFindings } from './use-findings';

const PROMPT = 'A cell, IMSI, IP address, policy or screen';

export function Palette({ onClose }: { onClose: () => void }): ReactNode {
  const router = useRouter();
  const [typed, setTyped] = useState('');
  const [pointedAt, setPointedAt] = useState('');
  const { groups, waiting, error } = useFindings(typed);
  // Findings arrive after the keystroke, and Enter must still mean the first of them.
  const hrefs = groups.flatMap(({ found }) => found.map(({ href }) => href));
  const chosen = hrefs.includes(pointedAt) ? pointedAt : (hrefs[0] ?? '');

  const go = (href: string): void => {
    onClose();
    router.push(href);
  };

  return (
    <Dialog title="Find" className="max-w-xl" onClose={onClose}>
      <Command label={PROMPT} shouldFilter={false} loop vimBindings={false} value={chosen} onValueChange={setPointedAt}>
        <Command.Input
          placeholder={PROMPT}
          value={typed}
          onValueChange={(text) => {
            setTyped(text);
            setPointedAt('');
          }}
          className="border-line-strong bg-page placeholder:text-faint h-9 w-full rounded-md border px-3"
        />
        {error != null && (
          <Notice tone="danger" className="mt-2">
            {messageOf(error)}
          </Notice>
        )}
        {groups.length === 0 && (
          <p role="status" className="text-faint pt-6 pb-2 text-center wrap-anywhere">
            {waiting ? 'Looking…' : `Nothing matches “${typed.trim()}”.`}
          </p>
        )}
        <Command.List label="Findings" className="-mx-2 mt-2 max-h-[50dvh] scroll-py-8 overflow-y-auto">
          {groups.map(({ heading, found }) => (
            <Command.Group
              key={heading}
              heading={<p className="text-faint text-2xs px-2 pt-2 pb-1 font-medium">{heading}</p>}
              value={heading}
            >
              {found.map(({ label, href, note }) => (
                <Command.Item
                  key={href}
                  value={href}
                  onSelect={() => go(href)}
                  className="data-[selected=true]:bg-raised flex h-8 cursor-pointer items-center gap-3 rounded-md px-2"
                >
                  <span className="flex-1 truncate tabular-nums">{label}</span>
                  <span className="text-muted text-xs">{note}</span>
                </Command.Item>
              ))}
            </Command.Group>
          ))}
        </Command.List>
      </Command>
    </Dialog>
  );
}
