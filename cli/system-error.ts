import { getSystemErrorMap } from 'node:util';

/** The cause of a failed system call, without its code, its name or the path of a draft. */
export function explainSystemError(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}
