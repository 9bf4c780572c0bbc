import { compileAs } from '../compile/expressions.ts';
import { asColour, asNumber } from '../compile/values.ts';
import { projectionOf } from '../derive/projection.ts';
import { type Projection, type Shape, vary } from '../derive/shape.ts';
import { fileOf, metresOf, type Operation, type Operations } from './operation.ts';

/** An operation that changes how the texture lies, by two numbers. */
function onProjection(usage: string, change: (shape: Shape, a: number, b: number) => Projection): Operation {
  return {
    usage,
    arity: [2, 2],
    compile(use) {
      const [a, b] = metresOf(use);
      return (shape, run) => use.next(vary(shape, { projection: change(shape, a(shape, run), b(shape, run)) }), run);
    },
  };
}

function currentProjection(shape: Shape): Projection {
  return shape.projection ?? projectionOf(shape, shape.size[0], shape.size[1]);
}

/** Operations that colour and texture a shape, and all that is derived from it. */
export const LOOKS: Operations = {
  colour: {
    usage: 'colour(#c8b8a0)',
    arity: [1, 1],
    compile({ args, scope, next }) {
      const colour = compileAs(asColour, args[0], scope);
      return (shape, run) => next(vary(shape, { colour: colour(shape, run), texture: undefined }), run);
    },
  },

  opacity: {
    usage: 'opacity(0.5)',
    arity: [1, 1],
    compile({ args, scope, next }) {
      const opacity = compileAs(asNumber, args[0], scope);
      // In steps, as every distinct opacity is a draw call.
      const stepped = (value: number): number => Math.round(10 * Math.min(Math.max(value, 0), 1)) / 10;
      return (shape, run) => next(vary(shape, { opacity: stepped(opacity(shape, run)) }), run);
    },
  },

  texture: {
    usage: 'texture("brick.jpg")',
    arity: [1, 1],
    compile({ args, scope, next }) {
      const { name, colour } = scope.resources.image(fileOf(args[0]), args[0].place);
      return (shape, run) => next(vary(shape, { texture: name, colour }), run);
    },
  },

  uv: onProjection('uv(2, 1)', projectionOf),

  uvOffset: onProjection('uvOffset(0.5, 0)', (shape, right, up) => {
    const { u, v } = currentProjection(shape);
    const moved = ([x, y, z, offset]: Projection['u'], metres: number): Projection['u'] => [
      x,
      y,
      z,
      offset + metres * Math.hypot(x, y, z),
    ];
    return { u: moved(u, -right), v: moved(v, up) };
  }),

  uvScale: onProjection('uvScale(2, 2)', (shape, across, up) => {
    const { u, v } = currentProjection(shape);
    // The image's lower edge, where v is 1, stays in place.
    return {
      u: [u[0] * across, u[1] * across, u[2] * across, u[3] * across],
      v: [v[0] * up, v[1] * up, v[2] * up, (v[3] - 1) * up + 1],
    };
  }),
};
