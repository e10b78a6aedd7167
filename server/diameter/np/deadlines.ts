/** Keys that each wait equally long, so the order of setting is the order of falling due, and no round scans them all. */
export class Deadlines {
  private readonly dueAt = new Map<string, number>();

  get size(): number {
    return this.dueAt.size;
  }

  keys(): Iterable<string> {
    return this.dueAt.keys();
  }

  has(key: string): boolean {
    return this.dueAt.has(key);
  }

  set(key: string, at: number): void {
    this.dueAt.delete(key);
    this.dueAt.set(key, at);
  }

  delete(key: string): void {
    this.dueAt.delete(key);
  }

  /** For when the wait is shortened: what was set before must not stand in the way of what is set now. */
  bringForward(latest: number): void {
    for (const [key, at] of this.dueAt) if (at > latest) this.dueAt.set(key, latest);
  }

  takeDue(now: number): string[] {
    const due = [];
    for (const [key, at] of this.dueAt) {
      if (at > now) break;
      this.dueAt.delete(key);
      due.push(key);
    }
    return due;
  }
}
