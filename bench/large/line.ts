import net from 'node:net';

const HEAD_END = '\r\n\r\n';

/**
 * One kept-alive HTTP connection, with one call at a time. Node's own client costs more per call than the server does,
 * and the two share the processors.
 */
export class Line {
  private readonly socket: net.Socket;
  private received = '';
  private answer: ((status: number) => void) | undefined;

  constructor({ hostname, port }: URL) {
    this.socket = net.connect({ host: hostname, port: Number(port), noDelay: true }).setEncoding('latin1');
    this.socket.on('data', (text: string) => this.take(text));
    this.socket.on('error', () => undefined).on('close', () => this.answer?.(0));
  }

  get isOpen(): boolean {
    return !this.socket.destroyed;
  }

  /** The answer's status, or 0 if the connection was lost. The answer must have a Content-Length. */
  send(request: string): Promise<number> {
    return new Promise((resolve) => {
      this.answer = resolve;
      this.socket.write(request);
    });
  }

  close(): void {
    this.socket.destroy();
  }

  private take(text: string): void {
    this.received += text;
    const headEnd = this.received.indexOf(HEAD_END);
    const bodyBytes = Number(/^content-length: (\d+)/im.exec(this.received)?.[1] ?? 0);
    if (headEnd < 0 || this.received.length < headEnd + HEAD_END.length + bodyBytes) return;
    const status = Number(this.received.split(' ', 2)[1]);
    this.received = '';
    this.answer?.(status);
  }
}
