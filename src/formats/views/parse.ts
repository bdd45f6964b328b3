import { vec3 } from 'gl-matrix';
import * as v from 'valibot';
import { SightlineError } from '../../errors.ts';
import { checkPlacement } from '../../viewing/placement.ts';
import { checkProjection, FOV_AXES } from '../../viewing/projection.ts';
import type { Projection, View } from '../../viewing/view.ts';
import { decodeText, explainJsonError } from '../text.ts';

const mustBe =
  (what: string) =>
  (issue: v.BaseIssue<unknown>): string =>
    `must be ${what}, but is ${JSON.stringify(issue.input).slice(0, 60)}`;

/** Valibot gives an object's message for a key that it lacks or should not have, too. */
function fieldMessage(issue: v.BaseIssue<unknown>): string {
  if (issue.expected === 'never') return 'is not a field of this kind of projection';
  return issue.input === undefined ? 'is missing' : mustBe('an object')(issue);
}

const number = v.number(mustBe('a number'));
const numbers = (length: number): v.GenericSchema<number[]> => {
  const message = mustBe(`a list of ${length} numbers`);
  return v.pipe(v.array(number, message), v.length(length, message));
};
const toRadians = v.transform((degrees: number) => (degrees * Math.PI) / 180);
const angle = v.pipe(number, toRadians);
const fov = v.pipe(
  number,
  v.check((degrees) => degrees > 0 && degrees < 180, mustBe('between 0 and 180 degrees')),
  toRadians,
);
const sides = { left: number, right: number, bottom: number, top: number };

const KIND_FIELDS = {
  perspective: {
    fov,
    fovAxis: v.optional(v.picklist(FOV_AXES, mustBe(`one of ${FOV_AXES.join(', ')}`))),
    shift: v.optional(numbers(2)),
  },
  orthographic: { height: number },
  oblique: { height: number, theta: angle, phi: angle, distance: v.optional(number) },
  frustum: sides,
  parallel: sides,
  matrix: { clipFromView: numbers(16) },
} satisfies Record<Projection['kind'], v.ObjectEntries>;

const projectionSchema = v.variant(
  'kind',
  Object.entries(KIND_FIELDS).map(([kind, fields]) =>
    v.strictObject({ kind: v.literal(kind), ...fields }, fieldMessage),
  ),
  (issue) =>
    issue.path && issue.input !== undefined
      ? mustBe(`one of ${Object.keys(KIND_FIELDS).join(', ')}`)(issue)
      : fieldMessage(issue),
);

/** A view may carry fields of the user's own, such as a name. */
const viewSchema = v.object(
  {
    eye: numbers(3),
    target: numbers(3),
    up: v.optional(numbers(3), () => [0, 1, 0]),
    projection: v.optional(projectionSchema),
  },
  fieldMessage,
);
const fovSchema = v.object({ fovY: fov }, 'is missing, and so is projection');
const rangeSchema = v.object({ near: number, far: v.nullable(number) }, fieldMessage);

/** Reads a views file, given as text or as bytes in any usual encoding. `fileName` is for error messages. */
export function parseViews(source: string | Uint8Array, fileName = 'the views file'): View[] {
  const text = typeof source === 'string' ? source : decodeText(source);
  const list = within(fileName, () => parseList(text.trim()));
  return list.map((entry, k) => within(`${fileName}: view ${k + 1}`, () => readView(entry)));
}

function parseList(text: string): unknown[] {
  let list: unknown;
  try {
    list = JSON.parse(text);
  } catch (error) {
    throw new SightlineError(`not valid JSON: ${explainJsonError(error, text).replace(/\s+/g, ' ')}`);
  }
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(1)) }), list)) {
    throw new SightlineError(`version ${list.version} needs a newer Sightline; this one reads version 1, a bare list`);
  }
  if (!Array.isArray(list)) throw new SightlineError('must be a list of views, in square brackets');
  if (list.length === 0) throw new SightlineError('holds no views');
  return list;
}

function readView(entry: unknown): View {
  const { projection: given, ...placement } = read(viewSchema, entry);
  const projection: Record<string, unknown> = given ?? { kind: 'perspective', fov: read(fovSchema, entry).fovY };
  if (projection.kind !== 'matrix') {
    const { near, far } = read(rangeSchema, entry);
    Object.assign(projection, { near, far: far ?? Infinity });
  }
  if (projection.kind === 'oblique') projection.distance ??= vec3.distance(placement.eye, placement.target);
  const view = { ...placement, projection } as unknown as View;
  checkPlacement(view);
  checkProjection(view.projection);
  return view;
}

function read<Schema extends v.GenericSchema>(schema: Schema, entry: unknown): v.InferOutput<Schema> {
  const result = v.safeParse(schema, entry, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const field = v.getDotPath(issue)?.replace(/\.(\d+)$/, '[$1]');
  throw new SightlineError(field ? `${field} ${issue.message}` : issue.message);
}

function within<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SightlineError)) throw error;
    // In a file, near and far are the view's own fields.
    throw new SightlineError(`${place}: ${error.message.replace(/^projection\.(?=(near|far) must)/, '')}`);
  }
}
