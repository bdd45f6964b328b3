// Arrays in the kernel are bare addresses. These give their elements.

/** Element `index` of an array of records. */
// @inline
export function recordAt<T>(array: usize, index: i32): T {
  return changetype<T>(array + index * recordBytes<T>());
}

/** Records lie 16 bytes apart or a multiple of it, so that their vectors are aligned. */
// @inline
export function recordBytes<T>(): i32 {
  return (<i32>offsetof<T>() + 15) & ~15;
}

// @inline
export function wordAt(array: usize, index: i32): i32 {
  return load<i32>(array + (index << 2));
}

// @inline
export function setWord(array: usize, index: i32, value: i32): void {
  store<i32>(array + (index << 2), value);
}

/** Element `index` of an array of x, y, z. The fourth lane is whatever follows it. */
// @inline
export function tripleAt(array: usize, index: i32): v128 {
  return v128.load(array + index * 12);
}

// @inline
export function vectorAt(array: usize, index: i32): v128 {
  return v128.load(array + (index << 4));
}

// @inline
export function setVector(array: usize, index: i32, value: v128): void {
  v128.store(array + (index << 4), value);
}
