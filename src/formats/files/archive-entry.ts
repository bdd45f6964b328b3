import type { Content } from './tree.ts';

export interface ArchiveEntry {
  name: string;
  open(): Promise<Content>;
}
