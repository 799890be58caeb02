/** Timed work that ended with an error. It fails its benchmark, and the others carry on. */
export class JobFailure extends Error {}
