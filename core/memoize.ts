/** Caches a pure function of a few numbers. Callers must not modify what it returns. */
export function memoize<Arguments extends number[], Result>(
  compute: (...key: Arguments) => Result,
): (...key: Arguments) => Result {
  const cache = new Map<string, Result>();
  return (...key: Arguments): Result => {
    const name = key.join();
    if (!cache.has(name)) cache.set(name, compute(...key));
    return cache.get(name)!;
  };
}
