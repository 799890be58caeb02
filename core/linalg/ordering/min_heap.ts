/** A priority queue of the integers below a bound, whose keys can change. */
export class MinHeap {
  size = 0;
  private readonly items: Int32Array;
  /** Each item's place in `items`, or −1. */
  private readonly places: Int32Array;
  private readonly keys: Float64Array;

  constructor(bound: number) {
    this.items = new Int32Array(bound);
    this.places = new Int32Array(bound).fill(-1);
    this.keys = new Float64Array(bound);
  }

  /** The item of least key. The queue must not be empty. */
  peek(): number {
    return this.items[0];
  }

  /** Inserts an item, or changes its key. It goes ahead of the equal keys that it meets. */
  set(item: number, key: number): void {
    this.keys[item] = key;
    this.settle(item, this.places[item] < 0 ? this.size++ : this.places[item]);
  }

  /** Removes an item, if it is there. */
  remove(item: number): void {
    const place = this.places[item];
    if (place < 0) return;
    this.places[item] = -1;
    if (place < --this.size) this.settle(this.items[this.size], place);
  }

  /** Sifts an item up or down from a place, to where its key belongs. */
  private settle(item: number, place: number): void {
    const { items, keys, size } = this;
    const key = keys[item];
    while (place > 0 && keys[items[(place - 1) >> 1]] >= key) {
      this.put(items[(place - 1) >> 1], place);
      place = (place - 1) >> 1;
    }
    for (let child = 2 * place + 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && keys[items[child + 1]] < keys[items[child]]) child++;
      if (keys[items[child]] >= key) break;
      this.put(items[child], place);
      place = child;
    }
    this.put(item, place);
  }

  private put(item: number, place: number): void {
    this.items[place] = item;
    this.places[item] = place;
  }
}
