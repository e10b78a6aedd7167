/** Long enough for any browser to have started reading. */
const KEEP_MS = 60_000;

/** Saves text or bytes as a file. The name may hold users' text: what a file system would refuse becomes a dash. */
export function downloadText(name: string, text: BlobPart, type: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '-');
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MS);
}
