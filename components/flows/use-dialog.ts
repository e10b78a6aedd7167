import { useState } from 'react';

export interface OpenDialog<Kind, Subject> {
  readonly kind: Kind;
  /** As it was when the dialog opened. Left out for a new one. */
  readonly subject?: Subject | undefined;
}

export function useDialog<Kind extends string, Subject>(): [
  dialog: OpenDialog<Kind, Subject> | undefined,
  open: (kind: Kind, subject?: Subject) => void,
  close: () => void,
] {
  const [dialog, setDialog] = useState<OpenDialog<Kind, Subject>>();
  return [dialog, (kind, subject) => setDialog({ kind, subject }), () => setDialog(undefined)];
}
