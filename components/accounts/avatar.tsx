import type { ReactNode } from 'react';

export function Avatar({ name }: { name: string }): ReactNode {
  const initials = (name.match(/(?<!\S)[\p{L}\p{N}]/gu) ?? []).slice(0, 2).join('');
  return (
    <span
      aria-hidden
      className="bg-raised text-muted grid size-6 shrink-0 place-items-center rounded-full border text-[0.625rem] font-semibold uppercase"
    >
      {initials}
    </span>
  );
}
