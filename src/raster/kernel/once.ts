// Work that is put off until some band needs it. The first thread to ask does it, and any other waits for that.
// A state word holds the frame's round once the work is done, and minus that meanwhile.
import { Frame } from './frame-records';

/** After this many looks, the thread that began the work is taken to have died. */
const PATIENCE = 1 << 30;

// @inline
export function isDone(frame: Frame, state: usize): bool {
  return atomic.load<i32>(state) === frame.round;
}

/** Returns true if this thread must do the work, and then call `finish`; or false once it is done. */
export function begin(frame: Frame, state: usize): bool {
  if (!frame.isShared) return load<i32>(state) !== frame.round;
  for (let looks = 0; looks < PATIENCE; looks++) {
    const seen = atomic.load<i32>(state);
    if (seen === frame.round) return false;
    if (seen !== -frame.round && atomic.cmpxchg<i32>(state, seen, -frame.round) === seen) break;
  }
  return true;
}

// @inline
export function finish(frame: Frame, state: usize): void {
  if (frame.isShared) atomic.store<i32>(state, frame.round);
  else store<i32>(state, frame.round);
}

// @inline
export function stateOf<T>(record: T): usize {
  return changetype<usize>(record) + offsetof<T>('state');
}

/** Adds to one of the frame's counts, which is given by its offset, and returns what it was before. */
// @inline
export function takeFrom(frame: Frame, offset: usize, count: i32): i32 {
  const address = changetype<usize>(frame) + offset;
  if (frame.isShared) return atomic.add<i32>(address, count);
  const before = load<i32>(address);
  store<i32>(address, before + count);
  return before;
}
