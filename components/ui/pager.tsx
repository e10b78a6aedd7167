import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from './button';

interface PagerProps {
  summary?: ReactNode;
  previousLabel?: string;
  nextLabel?: string;
  /** Left out where there is no such page. */
  onPrevious?: (() => void) | undefined;
  onNext?: (() => void) | undefined;
}

export function Pager({
  summary,
  previousLabel = 'Previous',
  nextLabel = 'Next',
  onPrevious,
  onNext,
}: PagerProps): ReactNode {
  return (
    <div className="mt-auto flex items-center gap-1 border-t py-1.5 pr-2 pl-4">
      <p className="text-faint mr-auto text-xs tabular-nums">{summary}</p>
      <Button variant="ghost" size="sm" disabled={!onPrevious} onClick={onPrevious}>
        <ChevronLeft /> {previousLabel}
      </Button>
      <Button variant="ghost" size="sm" disabled={!onNext} onClick={onNext}>
        {nextLabel} <ChevronRight />
      </Button>
    </div>
  );
}
