import TinyQueue from 'tinyqueue';

/** The first few of very many, after a given one, without keeping or sorting the rest. */
export class FirstFew<Item> {
  private readonly lastFirst: TinyQueue<Item>;
  private readonly kept = new Set<Item>();

  constructor(
    private readonly count: number,
    private readonly compare: (a: Item, b: Item) => number,
    private readonly after?: Item,
  ) {
    this.lastFirst = new TinyQueue<Item>([], (a, b) => compare(b, a));
  }

  get inOrder(): Item[] {
    return [...this.kept].sort(this.compare);
  }

  offer(item: Item): void {
    const last = this.kept.size === this.count ? this.lastFirst.peek() : undefined;
    if (last !== undefined && this.compare(item, last) >= 0) return;
    if ((this.after !== undefined && this.compare(item, this.after) <= 0) || this.kept.has(item)) return;
    if (last !== undefined) {
      this.lastFirst.pop();
      this.kept.delete(last);
    }
    this.lastFirst.push(item);
    this.kept.add(item);
  }
}
