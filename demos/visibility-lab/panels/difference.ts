import { DIFFERENCE_COLORS, type Difference } from 'sightline/inspect';
import { find } from '../../shared/page.ts';
import { addLegendEntry, copyToImage, formatCount, showImage } from './widgets.ts';

const MEANINGS = {
  otherSurface: 'Another surface: one side is wrong',
  otherColor: 'Glass blended in another order',
  ties: 'A tie in depth: either is right',
};

export function createDifferencePanel(): (difference: Difference, areFinished: boolean) => void {
  const canvas = find<HTMLCanvasElement>('#difference canvas');
  const rows = (Object.keys(MEANINGS) as (keyof typeof MEANINGS)[]).map((kind) => ({
    kind,
    output: addLegendEntry(find('#difference .legend'), [DIFFERENCE_COLORS[kind], MEANINGS[kind]], kind),
  }));
  return (difference, areFinished) => {
    const { otherSurface, otherColor, picture } = difference;
    showImage(canvas, copyToImage(picture));
    for (const { kind, output } of rows) output.value = formatCount(difference[kind]);
    const percent = (100 * (otherSurface + otherColor)) / (picture.width * picture.height);
    const verdict = percent === 0 ? 'the methods agree' : `${Number(percent.toPrecision(2))}% of the pixels disagree`;
    find('#difference .verdict').textContent = areFinished ? verdict : 'the frames are not finished';
  };
}
