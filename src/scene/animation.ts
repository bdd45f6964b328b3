/** The keyframes of one property of one node, laid out as in glTF. */
export interface AnimationChannel {
  /** A place in the scene's list of nodes. */
  node: number;
  property: 'position' | 'rotation' | 'scale' | 'morphWeights';
  interpolation: 'step' | 'linear' | 'cubic';
  /** Seconds, rising. */
  times: Float32Array;
  /** One value for each time. A cubic channel has three: the tangent in, the value, and the tangent out. */
  values: Float32Array;
}

/** One motion of a scene's nodes, such as a walk. */
export interface AnimationClip {
  name: string;
  /** Seconds. */
  duration: number;
  channels: AnimationChannel[];
}

/** Binds a geometry's `joints` to nodes. A skinned vertex follows its joints, and not the node that holds the mesh. */
export interface Skin {
  /** Places in the scene's list of nodes. */
  joints: number[];
  /** Sixteen numbers for each joint: from the geometry's space to the joint's, in the pose at which they were bound. */
  jointFromBind: Float32Array;
}
