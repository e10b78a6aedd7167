/** The runtime cannot take work just now. Trying again shortly is safe for anything but an unkeyed command. */
export class UnavailableError extends Error {
  override readonly name = 'UnavailableError';
}
