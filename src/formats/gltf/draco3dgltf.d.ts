declare module 'draco3dgltf/draco_decoder_gltf_nodejs.js' {
  export interface DracoMesh {
    num_faces(): number;
    num_points(): number;
  }

  export interface DracoAttribute {
    /** Zero where there is no such attribute. */
    ptr: number;
    num_components(): number;
  }

  export interface DracoDecoder {
    DecodeArrayToMesh(bytes: Int8Array, length: number, mesh: DracoMesh): { ok(): boolean };
    GetAttributeByUniqueId(mesh: DracoMesh, id: number): DracoAttribute;
    GetTrianglesUInt32Array(mesh: DracoMesh, byteLength: number, address: number): boolean;
    GetAttributeDataArrayForAllPoints(
      mesh: DracoMesh,
      attribute: DracoAttribute,
      type: number,
      byteLength: number,
      address: number,
    ): boolean;
  }

  export interface Draco extends Record<`DT_${'INT8' | 'UINT8' | 'INT16' | 'UINT16' | 'UINT32' | 'FLOAT32'}`, number> {
    Decoder: new () => DracoDecoder;
    Mesh: new () => DracoMesh;
    HEAPU8: Uint8Array<ArrayBuffer>;
    destroy(object: DracoDecoder | DracoMesh): void;
    _malloc(byteLength: number): number;
    _free(address: number): void;
  }

  export default function createDraco(options: object): Promise<Draco>;
}
