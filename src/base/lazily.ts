import { hasRoomOnStack, notePassingFault, Room } from './passing-faults';
import { withRealFs } from './real-fs';

/** The loader throws while the module cannot be had, and tries again at its next call. */
export function lazily<Loaded>(load: () => Loaded): () => Loaded {
  if (!READS_STACK) return load;
  let loaded: Loaded | undefined;
  return () => {
    if (loaded) return loaded;
    try {
      if (!hasRoomOnStack(Room.ToStart)) throw new RangeError('The stack is too full to load a module');
      return (loaded = withRealFs(load));
    } catch (error) {
      notePassingFault();
      throw error;
    }
  };
}
