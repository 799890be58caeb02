/** Tests on other projects' meshes, which cannot be shipped. */

/** Skipped unless SHOCKTRACK_MESHES names a folder of such meshes, with an index.tsv. */
export function collectionTest(name: string, body: (folder: string) => void | Promise<void>): void {
  const folder = Deno.env.get("SHOCKTRACK_MESHES");
  Deno.test({
    name: folder ? name : `${name} (needs SHOCKTRACK_MESHES)`,
    ignore: !folder,
    fn: () => body(folder!),
  });
}
