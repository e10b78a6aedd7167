/** Hands out items in order without sorting them all, which pays where only the first few are wanted. */
export class Heap<Item> {
  /** It takes the array over. */
  constructor(
    private readonly items: Item[],
    private readonly order: (a: Item, b: Item) => number,
  ) {
    for (let index = (items.length >> 1) - 1; index >= 0; index -= 1) this.sink(items[index] as Item, index);
  }

  push(item: Item): void {
    const { items, order } = this;
    let index = items.length;
    while (index > 0) {
      const above = (index - 1) >> 1;
      const parent = items[above] as Item;
      if (order(parent, item) <= 0) break;
      items[index] = parent;
      index = above;
    }
    items[index] = item;
  }

  peek(): Item | undefined {
    return this.items[0];
  }

  pop(): Item | undefined {
    const first = this.items[0];
    const last = this.items.pop();
    if (this.items.length > 0) this.sink(last as Item, 0);
    return first;
  }

  private sink(item: Item, from: number): void {
    const { items, order } = this;
    let index = from;
    for (let below = 2 * index + 1; below < items.length; below = 2 * index + 1) {
      if (below + 1 < items.length && order(items[below + 1] as Item, items[below] as Item) < 0) below += 1;
      const child = items[below] as Item;
      if (order(item, child) <= 0) break;
      items[index] = child;
      index = below;
    }
    items[index] = item;
  }
}
