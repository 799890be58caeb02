/** Rewrites the kernels' text (see wasm_text.ts) for a memory with 64-bit addresses. */

type Form = string | Form[];

function parse(text: string): Form[] {
  const open: Form[][] = [[]];
  for (const [token] of text.matchAll(/[()]|[^\s()]+/g)) {
    if (token === "(") open.push([]);
    else {
      const form = token === ")" ? open.pop()! : token;
      open.at(-1)!.push(form);
    }
  }
  return open[0];
}

const print = (form: Form): string =>
  typeof form === "string" ? form : `(${form.map(print).join(" ")})`;

/** The integers in memory keep their 32 bits. */
const RENAMED: Record<string, string> = { "i32.load": "i64.load32_u", "i32.store": "i64.store32" };
/** These give 32 bits whatever they take. */
const TESTS = new Set(["i32.eq", "i32.ne", "i32.lt_u", "i32.eqz", "f64.eq", "v128.any_true"]);
/** And these want 32 bits for their condition, which stands at this place. */
const CONDITIONS: Record<string, number> = { if: 1, br_if: 2, select: 3 };

function widened(form: Form): Form {
  if (typeof form === "string") return RENAMED[form] ?? form.replace(/^i32/, "i64");
  const name = form[0] as string, parts = form.map(widened), at = CONDITIONS[name];
  if (at) parts[at] = ["i64.ne", parts[at], ["i64.const", "0"]];
  return TESTS.has(name) ? ["i64.extend_i32_u", parts] : parts;
}

/** Every integer of a function gets 64 bits. Its callers still pass indices, which fit in 32. */
export function widen(text: string): string {
  const forms = parse(text)[0] as Form[];
  const count = forms.findLastIndex(([name]) =>
    ["export", "param", "result"].includes(name as string)
  );
  const indices = forms.filter(([name, , type]) => name === "param" && type === "i32").map((
    [, name],
  ) => name);
  const body = forms.slice(count + 1).map(widened);
  return print([
    ...forms.slice(0, count + 1).map((form) =>
      indices.includes(form[1]) ? ["param", `${form[1]}.given`, "i32"] : form
    ),
    ...indices.map((name) => ["local", name, "i64"]),
    ...body.filter(([name]) => name === "local"),
    ...indices.map((
      name,
    ) => ["local.set", name, ["i64.extend_i32_u", ["local.get", `${name}.given`]]]),
    ...body.filter(([name]) => name !== "local"),
  ]);
}
