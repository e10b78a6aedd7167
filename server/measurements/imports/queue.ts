/** Runs work one piece at a time, in order of arrival. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();

  /** Work that is called off while it waits rejects at once. Once begun, it must heed the signal itself. */
  run<Value>(signal: AbortSignal, work: () => Promise<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      const leave = (): void => reject(signal.reason as Error);
      signal.addEventListener('abort', leave);
      this.last = this.last
        .then(() => {
          signal.removeEventListener('abort', leave);
          signal.throwIfAborted();
          return work();
        })
        .then(resolve, reject);
    });
  }

  async drained(): Promise<void> {
    await this.last;
  }
}
