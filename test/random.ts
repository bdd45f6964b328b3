export { seededRandom } from '../src/random.ts';
