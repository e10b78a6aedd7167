import { ChevronDown } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { cn } from '@/components/ui/cn';

export interface CellControlProps {
  text: string;
  readOnly: boolean;
  onText: (text: string) => void;
  /** Spread on the element that takes the focus. */
  control: {
    'data-cell': string;
    'aria-label': string;
    'aria-invalid': boolean;
    'aria-describedby': string | undefined;
    onKeyDown: (event: KeyboardEvent) => void;
  };
}

export const CELL_CLASS =
  'placeholder:text-faint block h-7 w-full min-w-0 scroll-mt-16 scroll-mb-36 truncate bg-transparent px-2.5 -outline-offset-2 aria-invalid:outline-(--danger)';

export function CellChevron(): ReactNode {
  return <ChevronDown aria-hidden className="text-faint pointer-events-none absolute top-2 right-2 size-3" />;
}

interface TextLook {
  numeric?: boolean;
  unit?: string;
  placeholder?: string;
  className?: string;
}

export function TextCell(props: CellControlProps & TextLook): ReactNode {
  const { text, readOnly, onText, control, numeric, unit, placeholder, className } = props;
  const showUnit = unit !== undefined && /\d$/.test(text);
  return (
    <>
      <input
        {...control}
        type="text"
        inputMode={numeric ? 'decimal' : 'text'}
        autoComplete="off"
        spellCheck={false}
        value={text}
        placeholder={placeholder}
        readOnly={readOnly}
        onFocus={(event) => event.target.select()}
        onChange={(event) => onText(event.target.value)}
        style={showUnit ? { paddingRight: `calc(0.875rem + ${unit.length}ch)` } : undefined}
        className={cn(CELL_CLASS, numeric && 'text-right tabular-nums', className)}
      />
      {showUnit && (
        <span aria-hidden className="text-faint pointer-events-none absolute top-0 right-2.5 text-xs leading-7">
          {unit}
        </span>
      )}
    </>
  );
}

export function ChoiceCell(props: CellControlProps & { choices: Readonly<Record<string, string>> }): ReactNode {
  const { text, readOnly, onText, control, choices } = props;
  return (
    <>
      <select
        {...control}
        value={text}
        disabled={readOnly}
        onChange={(event) => onText(event.target.value)}
        className={cn(CELL_CLASS, 'text-ink appearance-none pr-6 enabled:cursor-pointer')}
      >
        {Object.entries(choices).map(([value, label]) => (
          <option key={value} value={value} className="bg-surface">
            {label}
          </option>
        ))}
      </select>
      {!readOnly && <CellChevron />}
    </>
  );
}

export function FlagCell({ text, readOnly, onText, control }: CellControlProps): ReactNode {
  return (
    <label className="flex h-7 items-center gap-2 px-2.5 has-enabled:cursor-pointer">
      <input
        {...control}
        type="checkbox"
        checked={text === 'true'}
        disabled={readOnly}
        onChange={(event) => onText(String(event.target.checked))}
        className="accent-accent-solid size-3.5"
      />
      {text === 'true' ? 'Yes' : 'No'}
    </label>
  );
}
