// One camera's frame in kernel memory: its record, its buffers, and how it is made ready to be drawn.
import type { Picture } from '../scene/texture.ts';
import { type Aim, aimFrame, findSkyRays, type Standpoint } from './aim.ts';
import { type Counters, createCounters } from './counters.ts';
import { Blocks } from './heap.ts';
import { BAND_ROWS } from './kernel/constants.ts';
import { FrameRecord, OrderRecord } from './kernel.generated.ts';
import { paletteTable } from './palette.ts';
import { nextStamp, type Rasterizer } from './rasterizer.ts';
import type { StoredTree } from './stored-tree.ts';
import { cullsOccluded, DEFAULT_STYLE, encodeStyle, listStyleValues, type Style, usesTree } from './style.ts';

/** What a frame keeps or does beyond its picture, for picking and for the labs. */
export interface Probes {
  keepsBuffers: boolean;
  countsOverdraw: boolean;
  isPicking: boolean;
  /** It draws into shadow maps, and has no picture. */
  isCasting: boolean;
  /** For a replay: cuts the frame's lists short, just before they are drawn. */
  shortenLists?: (frame: Frame) => void;
}

export interface Frame extends Standpoint {
  rasterizer: Rasterizer;
  blocks: Blocks<string>;
  address: number;
  counters: Counters;
  probes: Probes;
  /** As they were when the frame began. */
  style: Pick<Style, 'visibility' | 'look' | 'supersampling' | 'palette' | 'exposure'>;
  /** The style that the record holds, as `listStyleValues` gives it. */
  styleValues: unknown[];
  /** Meshes on these layers are drawn over all others. */
  frontLayers?: number;
  /** Whether the record holds the default lights. */
  hasDefaultLights: boolean;
  /** The time since its last picture, and the stops that an automatic exposure had come to by then. */
  seconds: number;
  stops: number | undefined;
  tree: StoredTree | undefined;
  /** In samples. */
  width: number;
  height: number;
  /** The polygons that a replay could have drawn. */
  polygonCount: number;
  /** Goes up each time the picture is finished. */
  drawnCount: number;
  picture: Picture | undefined;
}

export function createFrame(rasterizer: Rasterizer, given: Partial<Probes> = {}): Frame {
  const blocks = new Blocks(rasterizer.heap);
  const address = blocks.reserve('record', FrameRecord.size + 2 * OrderRecord.size);
  rasterizer.heap.write(FrameRecord, address, {
    opaque: address + FrameRecord.size,
    blended: address + FrameRecord.size + OrderRecord.size,
  });
  const probes = {
    keepsBuffers: false,
    countsOverdraw: false,
    isPicking: false,
    isCasting: false,
    ...given,
  };
  return {
    rasterizer,
    blocks,
    address,
    counters: createCounters(),
    probes,
    style: DEFAULT_STYLE,
    styleValues: [],
    hasDefaultLights: false,
    anchor: [0, 0, 0],
    viewerInTree: new Float32Array(4),
    seconds: 0,
    stops: undefined,
    tree: undefined,
    width: 0,
    height: 0,
    polygonCount: 0,
    drawnCount: 0,
    picture: undefined,
  };
}

export function freeFrame(frame: Frame): void {
  frame.rasterizer.resources.holdTextures(frame, []);
  frame.rasterizer.surroundings.hold(frame, undefined);
  frame.blocks.releaseAll();
}

/** Reads a count or an address from the frame's record. */
export function readField({ rasterizer, address }: Frame, name: keyof typeof FrameRecord.fields): number {
  return rasterizer.heap.read(FrameRecord, address, name);
}

/** Checks a style and writes it to the frame's record, unless it is there already. */
function applyStyle(frame: Frame, style: Style): void {
  const { rasterizer, blocks, address, styleValues: before } = frame;
  const values = listStyleValues(style);
  if (values.length === before.length && values.every((value, k) => value === before[k])) return;
  frame.styleValues = [];
  if (style.exposure !== 'auto') frame.stops = undefined;
  rasterizer.heap.write(FrameRecord, address, {
    ...encodeStyle(style),
    palette: blocks.store('palette', style.palette && paletteTable(style.palette)),
  });
  frame.styleValues = values;
}

/** Sets everything that the stages read but the lights: the view, the style, and room for the picture. */
export function beginFrame(frame: Frame, aim: Aim, style: Style): void {
  const { rasterizer, blocks, address, probes } = frame;
  const { heap, crew, resources } = rasterizer;
  const { visibility, look, supersampling, palette, exposure } = style;
  applyStyle(frame, style);
  const tree = usesTree(visibility) ? rasterizer.tree : undefined;
  const samples = aim.width * aim.height;
  const keepsBuffers = probes.keepsBuffers || look === 'hidden-line';
  const isReplaying = probes.shortenLists !== undefined;
  const optional = (name: string, isWanted: boolean, size: number): number =>
    isWanted ? blocks.reserve(name, size) : blocks.release(name);

  crew.makeRoom({ width: aim.width, treeDepth: tree?.tree.depth });
  // A failure from here on must not leave the last picture pointing at freed memory.
  frame.width = frame.height = 0;
  const output = optional('output', !probes.isCasting, (4 * samples) / supersampling ** 2);
  const daylight =
    style.showsDaylightSky && !style.sky && !probes.isPicking && !probes.isCasting ? rasterizer.daylight : undefined;
  heap.write(FrameRecord, address, {
    output,
    pixels: optional('samples', supersampling > 1, 4 * samples) || output,
    keptIds: optional('ids', keepsBuffers, 4 * samples),
    keptDepths: optional('depths', keepsBuffers, 4 * samples),
    overdraw: optional('overdraw', probes.countsOverdraw, 2 * samples),
    seamIds: optional(
      'seamIds',
      style.antialias && look === 'shaded',
      8 * aim.width * Math.ceil(aim.height / BAND_ROWS),
    ),
    sky: resources.holdTextures(frame, [style.sky ?? daylight?.picture?.texture])[0],
    skyPeak: daylight?.picture?.peak ?? 0,
    stamp: nextStamp(rasterizer),
    isPicking: probes.isPicking,
    frontLayers: frame.frontLayers,
    isReplaying,
    skipsCovered: visibility === 'bsp-front' && !isReplaying,
    cullsOccluded: cullsOccluded(style) && !isReplaying,
    tree: tree?.address ?? 0,
    memberDraws: optional('memberDraws', tree !== undefined, 4 * (tree?.memberStarts.length ?? 0)),
    pieceRects: optional('pieceRects', tree !== undefined, 8 * (tree?.tree.pieceTriangle.length ?? 0)),
    nodeRects: optional('nodeRects', tree !== undefined, 8 * ((tree?.tree.nodeCount ?? 0) + 1)),
  });
  const standpoint = aimFrame(heap, address, aim, tree?.tree.origin);
  if (style.sky || daylight || resources.hasHadSky) heap.write(FrameRecord, address, findSkyRays(aim));
  if (tree) rasterizer.members.countBlended();
  Object.assign(frame, standpoint, {
    style: { visibility, look, supersampling, palette, exposure },
    tree,
    width: aim.width,
    height: aim.height,
  });
}

/** The picture, in place in kernel memory. The same object is given until its size or its place changes. */
export function pictureOf(frame: Frame): Picture {
  const { heap } = frame.rasterizer;
  const width = frame.width / frame.style.supersampling;
  const height = frame.height / frame.style.supersampling;
  const address = heap.read(FrameRecord, frame.address, 'output');
  const old = frame.picture;
  if (
    old?.data.buffer === heap.bytes.buffer &&
    old.data.byteOffset === address &&
    old.width === width &&
    old.height === height
  )
    return old;
  frame.picture = { width, height, data: new Uint8ClampedArray(heap.bytes.buffer, address, 4 * width * height) };
  return frame.picture;
}
