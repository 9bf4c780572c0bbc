// A module of its own, so that only a city in Draco's encoding loads it.
import wasmBinary from 'draco3d/draco_decoder.wasm';
import createDecoder from 'draco3d/draco_decoder_nodejs.js';

export const decoder = createDecoder({ wasmBinary });
