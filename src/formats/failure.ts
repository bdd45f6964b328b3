import { SightlineError } from '../errors.ts';

/** Input past a stated limit. Unlike a corrupt texture, it is never softened to a warning. */
export class LimitError extends SightlineError {}

/** The message of a refusal that a load can survive. Anything else, such as a cancellation, is thrown on. */
export function softenRefusal(error: unknown): string {
  if (error instanceof SightlineError && !(error instanceof LimitError)) return error.message;
  throw error;
}

/** Puts a file's name in front of whatever goes wrong. A cancellation passes through as it is. */
export async function blameFile<T>(name: string, signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
  try {
    signal?.throwIfAborted();
    return await work();
  } catch (error) {
    signal?.throwIfAborted();
    if (!(error instanceof SightlineError)) {
      throw new SightlineError(`${name}: could not be read (${messageOf(error)})`, { cause: error });
    }
    if (!error.message.startsWith(`${name}: `)) error.message = `${name}: ${error.message}`;
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
