import { Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { Button } from '@/components/ui/button';
import { plural } from '@/lib/units';
import type { Filter } from '@/server/filters/schemas/filter';
import { printRules } from '@/server/filters/schemas/rule-text';

interface FilterFormsProps {
  filters: readonly Filter[];
  /** The TS 24.008 operations that set them up, in hex. */
  operations: readonly string[];
}

/** A template as it is signalled: as text on Gx and Rx, and as octets to the UE. */
export function FilterForms({ filters, operations }: FilterFormsProps): ReactNode {
  const rules = filters.flatMap(printRules);
  const unsaid = filters.filter((filter) => printRules(filter).length === 0).length;
  const octets = operations.join(' ').split(' ').length;
  return (
    <div className="grid gap-3 lg:grid-cols-2">
      <Listing
        title="IPFilterRule"
        hint={unsaid > 0 ? `This text cannot express ${plural(unsaid, 'filter')}` : 'As on Gx and Rx'}
        text={rules.join('\n')}
      />
      <Listing
        title="TS 24.008"
        hint={`${plural(octets, 'octet')} in ${plural(operations.length, 'operation')}`}
        text={operations.join('\n\n')}
      />
    </div>
  );
}

function Listing({ title, hint, text }: { title: string; hint: string; text: string }): ReactNode {
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      toast.success(`Copied the ${title} form`);
    } catch {
      toast.error('The browser would not copy it. Select the text instead.');
    }
  };
  return (
    <figure aria-label={title} className="bg-raised min-w-0 rounded-md">
      <figcaption className="flex items-center gap-2 pt-1 pr-1 pl-3 text-xs">
        <span className="font-medium">{title}</span>
        <span className="text-faint">{hint}</span>
        <Button
          variant="ghost"
          size="icon"
          aria-label={`Copy ${title}`}
          className="ml-auto"
          onClick={() => void copy()}
        >
          <Copy />
        </Button>
      </figcaption>
      <pre className="text-muted text-2xs px-3 pb-3 font-mono leading-5 wrap-anywhere whitespace-pre-wrap">{text}</pre>
    </figure>
  );
}
