// Numbers that the host and the kernel both use. This file is valid TypeScript and valid AssemblyScript.

/** A band's depths and ids stay in cache while it is drawn, and a band is the unit of work for a thread. At most 32. */
export const BAND_ROWS = 32;
/** Primitives are culled and found in batches, so that one bit of a 64-bit word stands for each. */
export const BATCH_SIZE = 64;
/** An instance's `member`, if the tree has it but not in its planes. */
export const KEPT_WHOLE = -2;
/** A bit for each of a batch's indices. */
export const FIRST_USES_BYTES = 24;
/** A table of the vertices that a batch has used, by their low bits. A miss only costs time. */
export const SEEN_BYTES = 1024;
/** Pixels along a side of a frame. */
export const LONGEST_SIDE = 8192;
/** Meshes are passed over, or put off, in groups of so many slots. */
export const GROUP_SIZE = 64;
export const BATCHES_PER_JOB = 64;
/**
 * How far outside the frame a vertex may lie, in pixels, before its triangle is clipped. Further out, float32 gets
 * coarse.
 */
export const GUARD_BAND = 2048;

export const TASK_CULL = 0;
export const TASK_DRAW = 1;
export const TASK_OUTLINE = 2;
export const TASK_RESOLVE = 3;
export const TASK_SEAM = 4;
export const TASK_METER = 5;
export const TASK_CAST = 6;
export const TASK_SUMMARIZE = 7;

export const COVER_NEAREST = 0;
export const COVER_IN_ORDER = 1;
export const COVER_FRONT_TO_BACK = 2;

export const LOOK_SHADED = 0;
export const LOOK_WIREFRAME = 1;
export const LOOK_HIDDEN_LINE = 2;

export const FILTER_NEAREST = 0;
export const FILTER_BILINEAR = 1;
export const FILTER_TRILINEAR = 2;
export const FILTER_ANISOTROPIC = 3;
export const FILTER_AUTO = 4;

export const TONE_NONE = 0;
export const TONE_NEUTRAL = 1;
/** Each pixel says how much light arrives there. */
export const TONE_METER = 2;

/** Which meshes a frame draws into a shadow map. A camera's frame has 0. */
export const CASTERS_STILL = 1;
export const CASTERS_MOVING = 2;
/** A shadow map is drawn again in squares that are a band high. */
export const SHADOW_TILE = BAND_ROWS;
/** The smallest squares of its summary are 2 to this power texels a side. */
export const SUMMARY_SHIFT = 3;
export const ENVIRONMENT_LEVELS = 6;

// Baked light: see src/scene/baked-light.ts.
/** A place has its column in this many low bits, and its row above them, both in so many steps to a texel. */
export const PLACE_BITS = 15;
export const PLACE_STEPS = 16;
/** Where a wall passes between two texels is said in so many steps. */
export const CUT_STEPS = 16;
/** A texel's six bits of exponent have this added. */
export const TEXEL_BIAS = 40;

export const WRAP_REPEAT = 0;
export const WRAP_CLAMP = 1;
export const WRAP_MIRROR = 2;

export const ALPHA_OPAQUE = 0;
export const ALPHA_CUTOUT = 1;
export const ALPHA_BLEND = 2;
export const ALPHA_ADD = 3;
export const ALPHA_MULTIPLY = 4;

export const SHADING_LIT = 0;
export const SHADING_UNLIT = 1;
export const SHADING_SKY = 2;

export const SHADER_FLAT = 0;
export const SHADER_SMOOTH = 1;
export const SHADER_TEXTURED = 2;
export const SHADER_SKY = 3;

/** Bits. */
export const CULL_BACK = 1;
export const CULL_FRONT = 2;

export const BILLBOARD_NONE = 0;
export const BILLBOARD_FACING = 1;
export const BILLBOARD_UPRIGHT = 2;

/** The pass that draws a mesh. They are bits, so that one word can say which of them a band needs. */
export const PASS_ORDERED = 1;
export const PASS_TESTED = 2;
export const PASS_STROKED = 4;
export const PASS_BLENDED = 8;
export const PASS_FRONT = 16;

/**
 * The depths of a mesh on a front layer are multiplied by this once it is clipped, which puts it nearer than the near
 * plane. A power of two changes no rounding.
 */
export const FRONT_DEPTH_SCALE = 65536;
/** A splat's alpha where it hides all. */
export const SPLAT_PEAK = 32766;
/** The bit of a `decalKey` that puts it after the other blended triangles, and not before them. */
export const DECAL_ON_TOP = 0x80000000;
