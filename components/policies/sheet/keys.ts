import type { KeyboardEvent } from 'react';

const STEPS: Partial<Record<string, readonly [rows: number, columns: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  Enter: [1, 0],
};

/** Moves between a table's `data-cell` controls as a spreadsheet does. F2 puts the caret into the text. */
export function moveBetweenCells(event: KeyboardEvent<HTMLElement>): void {
  const { target, key, shiftKey } = event;
  if (!(target instanceof HTMLElement) || target.dataset.cell === undefined) return;
  if (event.altKey || event.ctrlKey || event.metaKey || event.nativeEvent.isComposing) return;
  const input = target instanceof HTMLInputElement && target.type === 'text' ? target : undefined;
  if (key === 'F2') return input?.setSelectionRange(input.value.length, input.value.length);

  const [down, right] = STEPS[key] ?? [0, 0];
  if (down === 0 && right === 0) return;
  if (key === 'Enter' ? target instanceof HTMLButtonElement : shiftKey) return;
  if (input && right !== 0 && caretCanMove(input, right)) return;
  event.preventDefault();

  const controls = [...event.currentTarget.querySelectorAll<HTMLElement>('[data-cell]:enabled')];
  const line = controls.filter((control) =>
    right === 0 ? control.dataset.cell === target.dataset.cell : control.closest('tr') === target.closest('tr'),
  );
  const next = line[line.indexOf(target) + (shiftKey ? -down : down) + right] ?? target;
  next.focus();
  if (next instanceof HTMLInputElement) next.select();
}

/** Text that is wholly selected has just been arrived at, and is not being edited yet. */
function caretCanMove({ selectionStart, selectionEnd, value }: HTMLInputElement, direction: number): boolean {
  if (selectionStart !== selectionEnd) return selectionStart !== 0 || selectionEnd !== value.length;
  return direction < 0 ? selectionStart !== 0 : selectionEnd !== value.length;
}
