/** As much of EventSource as tRPC needs, since Node 20 has none. It does not reconnect. */
export function eventSourceOver(send: (url: string, init: RequestInit) => Promise<Response>) {
  return class extends EventTarget {
    readonly CONNECTING = 0;
    readonly OPEN = 1;
    readonly CLOSED = 2;
    readyState = this.OPEN;
    private readonly closing = new AbortController();

    constructor(url: string) {
      super();
      const ended = () => {
        this.readyState = this.CLOSED;
        if (!this.closing.signal.aborted) this.dispatchEvent(new Event('error'));
      };
      this.read(url).then(ended, ended);
    }

    close() {
      this.closing.abort();
    }

    private async read(url: string) {
      const response = await send(url, { signal: this.closing.signal });
      let unfinished = '';
      for await (const text of response.body!.pipeThrough(new TextDecoderStream())) {
        const events = (unfinished + text).split('\n\n');
        unfinished = events.pop()!;
        for (const event of events) {
          const type = /^event: (.*)$/m.exec(event)?.[1] ?? 'message';
          this.dispatchEvent(new MessageEvent(type, { data: /^data: (.*)$/m.exec(event)?.[1] }));
        }
      }
    }
  };
}
