/** A fault in what the user supplied. Its message says where and why; it is shown with no stack. */
export class InputError extends Error {
  override name = "InputError";
}
