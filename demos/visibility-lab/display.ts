// Draws a rig's frames, and shows them in every panel.
import { getPicture, getTree, type Vec3 } from 'sightline';
import { compareFrames, countPolygons, readBuffers, readPlane, readWalk } from 'sightline/inspect';
import { find } from '../shared/page.ts';
import { createDifferencePanel } from './panels/difference.ts';
import { createPane, type Pane } from './panels/pane.ts';
import { createReplay, type Replay } from './panels/replay.ts';
import { createTimePlot } from './panels/times.ts';
import { createTopView } from './panels/top-view.ts';
import { createTreePanel } from './panels/tree.ts';
import { addLegendEntry, copyToImage, showImage } from './panels/widgets.ts';
import { cameraOf, drawWith, fingerprintView, type Rig } from './rig.ts';
import { SIDES, type Side, type State, usesTree } from './state.ts';
import { VIEWS } from './views/index.ts';
import { paintPlane } from './views/plane.ts';

/** The lower panels are redrawn no oftener than this, and rest for some times as long as they took. */
const OVERVIEW_MS = 80;
const OVERVIEW_REST = 4;

export class Display {
  readonly replay: Replay;
  private readonly panes: Record<Side, Pane>;
  private readonly showDifference = createDifferencePanel();
  private readonly times = createTimePlot();
  private readonly showTopView = createTopView(() => this.invalidate());
  private readonly showTree: ReturnType<typeof createTreePanel>;
  /** What has not been drawn since something changed. */
  private readonly stale = { pictures: true, overview: true };
  private lastView = '';
  private overviewDue = 0;
  private lastDrawn = 0;
  private frame = 0;

  constructor(change: (changes: Partial<State>) => void) {
    const pane = (side: Side): Pane => createPane(side, (method) => change({ [side]: method }));
    this.panes = { left: pane('left'), right: pane('right') };
    this.replay = createReplay((polygons) => change({ polygons }));
    this.showTree = createTreePanel((node) => change({ node }));
    addEventListener('resize', () => this.invalidate());
  }

  /** Has every panel drawn again in the next frame. */
  invalidate(): void {
    this.stale.pictures = this.stale.overview = true;
    this.overviewDue = 0;
  }

  forgetTimes(): void {
    this.times.clear();
  }

  draw(rig: Rig, state: State, isSceneMoving: boolean): void {
    const view = fingerprintView(rig);
    if (isSceneMoving || view !== this.lastView) this.stale.pictures = this.stale.overview = true;
    this.lastView = view;
    const isOverviewDue = performance.now() >= this.overviewDue;
    // While nothing changes, frames are drawn only to keep the plot going.
    if (!isOverviewDue && !this.stale.pictures && performance.now() < this.lastDrawn + OVERVIEW_MS) return;
    this.lastDrawn = performance.now();
    const followed = usesTree(state.left) && !usesTree(state.right) ? 'left' : 'right';
    const plane = state.node ? readPlane(rig.world, state.node) : undefined;

    // Whichever goes second finds the caches warm, so they take turns.
    for (const side of this.frame++ % 2 ? SIDES : SIDES.toReversed()) {
      drawWith(rig, [rig.timed[side]]);
      const { counters } = cameraOf(rig, rig.timed[side]);
      this.times.record(
        side,
        Object.values(counters.systemMs).reduce((sum, ms) => sum + ms, 0),
      );
      if (isOverviewDue) this.panes[side].showCounters(counters);
      if (isOverviewDue && side === followed) this.drawOverview(rig, rig.timed[side], state.node, plane);
    }
    if (isOverviewDue) this.times.draw();
    if (this.stale.pictures) this.drawPictures(rig, state, plane);
  }

  private drawOverview(rig: Rig, camera: number, node: number, plane: Vec3[] | undefined): void {
    const start = performance.now();
    if (this.stale.overview) {
      this.showTree(getTree(rig.world), readWalk(rig.world, camera), node);
      this.showTopView(rig, camera, plane);
    }
    this.stale.overview = false;
    this.overviewDue = start + Math.max(OVERVIEW_MS, (1 + OVERVIEW_REST) * (performance.now() - start));
  }

  private drawPictures(rig: Rig, state: State, plane: Vec3[] | undefined): void {
    const { world, probed } = rig;
    this.stale.pictures = false;
    drawWith(rig, Object.values(probed));
    this.showDifference(compareFrames(world, probed.left, probed.right), state.polygons === Infinity);
    const shots = SIDES.map((side) => ({
      world,
      camera: cameraOf(rig, probed[side]),
      image: copyToImage(getPicture(world, probed[side])),
      buffers: readBuffers(world, probed[side]),
    }));
    const key = find('#view-key');
    key.replaceChildren();
    for (const entry of VIEWS[state.view].paint(shots)) addLegendEntry(key, entry);

    const counts = SIDES.map((side) => countPolygons(world, probed[side]));
    this.replay.show(state.polygons, Math.max(...counts));
    SIDES.forEach((side, k) => {
      if (plane) paintPlane(shots[k], plane);
      showImage(this.panes[side].canvas, shots[k].image);
      this.panes[side].showMethod(state[side]);
      this.panes[side].showProgress(state.polygons, counts[k]);
    });
  }
}
