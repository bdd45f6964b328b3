import type { Texture, TextureOptions } from '../scene/texture.ts';

/** Red, green and blue for each of the 256 entries of a Quake palette. */
export const PALETTE_BYTES = 3 * 256;

/** A file that was found, under the path that it really has. Paths use `/`. */
export interface FoundFile {
  path: string;
  bytes: Uint8Array;
}

/**
 * A Quake level's game folder: the parent of its `maps/` folder, or else the level's own folder. The `.pak` and `.pk3`
 * archives in it are mounted: a later name overrides an earlier one, and a loose file overrides both.
 * Paths are relative to the folder, such as `gfx/palette.lmp`, and letter case does not matter.
 */
export interface GameFolder {
  /** The sorted, lower-case paths under a folder such as `scripts`, at any depth. A web server lists nothing. */
  list(folder: string): Promise<string[]>;
  /** The first of these paths that exists. */
  read(...paths: string[]): Promise<FoundFile | undefined>;
}

/**
 * All that a format knows of the world outside its bytes. A format throws `SightlineError` with the cause alone, such
 * as `'the file ends within face 12'`: the file's name is put in front for it, and so too for warnings.
 * Geometry is checked, and a Z-up scene turned upright, after the format returns.
 */
export interface LoadContext {
  /** The name of the file being loaded, without folders. */
  readonly name: string;
  /** The Quake palette that the user supplied: a `palette.lmp`'s bytes, even if it came in a `.pak`. */
  readonly palette?: Uint8Array;
  /** Whether every entity of a Quake level is to be a node. */
  readonly wantsEntities?: boolean;
  /** For a format that waits on another thread. The others hear of a cancellation through `progress`. */
  readonly signal?: AbortSignal;

  /**
   * Finds a companion file as the file at `from` names it (by default, the file being loaded). Forgives letter case,
   * backslashes, URI escapes and another computer's folders. A file taken from another folder gives a warning; a missing
   * one gives `undefined` and no warning.
   */
  read(reference: string, from?: string): Promise<FoundFile | undefined>;
  /** Notes a file that the scene names, read or not, so that no output replaces it. */
  mention(reference: string, from?: string): void;
  /** Why `read` found nothing, for a warning or an error: `'wall.png is missing'`, or how to allow reading it. */
  explainMissing(reference: string, from?: string): string;
  openGameFolder(): Promise<GameFolder>;

  /** Decodes a found image, told apart by content, once for each path. A corrupt one gives a placeholder and one warning. */
  decodeTexture(file: FoundFile, options?: TextureOptions): Promise<Texture>;
  /** `read`, then `decodeTexture`. A missing image too gives a placeholder and one warning. */
  loadTexture(reference: string, from?: string, options?: TextureOptions): Promise<Texture>;
  /** As `decodeTexture`, for a map that a material can do without. One that fails gives a warning, and nothing. */
  decodeSideTexture(file: FoundFile, options?: TextureOptions): Promise<Texture | undefined>;
  /** `read`, then `decodeSideTexture`. */
  loadSideTexture(reference: string, from?: string, options?: TextureOptions): Promise<Texture | undefined>;
  /** Warns, and gives the grey chequered texture that stands in for one that cannot be had. */
  placeholder(warning: string): Texture;

  /** Adds to the scene's warnings. A repeat is dropped. */
  warn(message: string): void;
  /**
   * Reports how far the format has come, from 0 to 1. Throws if the load was cancelled, and now and then lets the
   * event loop run. It is cheap: await it every few thousand items.
   */
  progress(fraction: number, stage: string): Promise<void>;
  /** Refuses a total of triangles, lines and points that is past the limit. Call it before allocating for them. */
  checkPrimitiveCount(count: number): void;
}
