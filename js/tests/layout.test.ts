import assert from "node:assert/strict";
import { test } from "node:test";
import type { Scene } from "../src/model/scene";
import { buildFrame } from "../src/view/frame";
import { targetAt } from "../src/view/hit";
import { placeClusterLabels } from "../src/view/labels";
import type { Room } from "../src/view/layout";
import type { Theme } from "../src/view/theme";
import { whole, zoom } from "../src/view/viewport";
import { monospace, scene } from "./fixtures";

const names = Array.from({ length: 400 }, (_, i) => `${"a long name ".repeat(9)}${i}`);
const named = scene(400, { names, bounds: [0, 100, 101, 400] });

function frameOf(shown: Scene, room: Partial<Room> = {}, viewport = whole(shown)) {
  const offered = { width: 800, height: 700, matrixHeight: null, ratio: 1, ...room };
  return buildFrame(shown, viewport, offered, {} as Theme, monospace());
}

test("the matrix is square, fits its room and lies on device pixels", () => {
  for (const shown of [scene(1), scene(2), named]) {
    for (const width of [260, 344, 777, 1600]) {
      for (const ratio of [1, 1.25, 2]) {
        const { layout } = frameOf(shown, { width, ratio });
        const { x, y, width: side, height } = layout.matrix;
        assert.equal(side, height);
        assert.ok(side >= width / 2 || side >= 240, `${side} of ${width}`);
        assert.ok(layout.width <= width + 0.5 && y + side <= 700);
        for (const at of [x, y, side])
          assert.ok(Math.abs(at * ratio - Math.round(at * ratio)) < 1e-9);
      }
    }
  }
});

test("the height trait limits the matrix", () => {
  assert.equal(frameOf(named, { matrixHeight: 300 }).layout.matrix.height, 300);
});

test("names appear on zooming in, and the matrix stays where it was", () => {
  const far = frameOf(named).layout;
  const near = frameOf(named, {}, zoom(whole(named), 20)).layout;
  assert.deepEqual([far.rows.names, far.columns.names], [null, null]);
  assert.ok(near.rows.names && near.columns.names);
  assert.deepEqual(near.matrix, far.matrix);
});

test("the names of many clusters never overlap", () => {
  const bounds = Array.from({ length: 201 }, (_, i) => i * 2);
  const many = scene(400, { bounds });
  const frame = frameOf(many, {}, zoom(whole(many), 3));
  for (const edge of [frame.rows, frame.columns]) {
    const spans = placeClusterLabels(edge, frame.type).map(({ span }) => span);
    spans.sort((a, b) => a[0] - b[0]);
    assert.ok(spans.length > 10);
    assert.ok(spans.every((span, i) => i === 0 || span[0] >= spans[i - 1][1]));
  }
});

test("points find their cell, its side and the diagonal", () => {
  const frame = frameOf(named);
  const at = (row: number, column: number) =>
    targetAt(frame, { x: frame.columns.scale.pixel(column), y: frame.rows.scale.pixel(row) });
  const cell = { kind: "cell", row: 10, column: 300, side: "upper", onDiagonal: false };
  assert.deepEqual(at(10.5, 300.5), cell);
  assert.deepEqual(at(52.5, 50.5), {
    ...cell,
    row: 52,
    column: 50,
    side: "lower",
    onDiagonal: true,
  });
  assert.equal(at(-50, -50), null);
});

test("a name that overhangs its one-member cluster still selects that cluster", () => {
  const frame = frameOf(named);
  const point = { x: frame.layout.matrix.x - 20, y: frame.rows.scale.pixel(100) - 3 };
  const target = targetAt(frame, point);
  assert.equal(target?.kind === "cluster" && target.cluster.name, "c1");
});

test("long names lose their middle, and short room keeps a beginning", () => {
  const type = monospace();
  assert.equal(type.elide("Escherichia coli 0157", 10, 55), "Escher…0157");
  assert.equal(type.elide("unassigned", 10, 30), "unass…");
  assert.equal(type.elide("🙂🙂🙂🙂", 10, 15), "🙂🙂…");
  assert.equal(type.elide("Rome", 10, 20), "Rome");
  assert.equal(type.elide("Rome", 10, 4), "");
});

test("a cluster's name is whole when it has room, with or without the objects' names", () => {
  const clusterNames = ["setosa", "versicolor", "virginica"];
  const iris = scene(150, { bounds: [0, 50, 100, 150], clusterNames });
  for (const view of [whole(iris), zoom(whole(iris), 4)]) {
    const { rows, columns, type } = frameOf(iris, {}, view);
    for (const edge of [rows, columns]) {
      assert.ok(placeClusterLabels(edge, type).some(({ text }) => text === "versicolor"));
    }
  }
});

test("on a phone every one of a few clusters is named", () => {
  const clusterNames = ["cultivar0", "cultivar1", "cultivar2"];
  const wine = scene(178, { bounds: [0, 59, 130, 178], clusterNames });
  const { rows, type } = frameOf(wine, { width: 210 });
  const texts = placeClusterLabels(rows, type).map(({ text }) => text);
  assert.deepEqual(texts.sort(), clusterNames);
});

test("column names lie level where their words fit, and else stand whole inside the room", () => {
  const table = scene(200, { columns: 8 });
  table.columns.longNames = ["nonflavanoid_phenols", "hue"];
  const [wide, narrow] = [900, 300].map((width) => frameOf(table, { width }).layout);
  assert.deepEqual([wide.columns.level, narrow.columns.level], [{ lines: 2, size: 11 }, null]);
  assert.deepEqual(frameOf(table, { width: 620 }).layout.columns.level, { lines: 2, size: 10 });
  assert.ok(narrow.columns.names && narrow.columns.names[1] - narrow.columns.names[0] >= 110);
  assert.deepEqual([wide.height, narrow.height], [700, 700]);
  assert.deepEqual(monospace().wrap("mean fractal-dimension", 10, 65), [
    "mean fractal-",
    "dimension",
  ]);
});

test("a data matrix has cells of any shape", () => {
  const { width, height } = frameOf(scene(500, { columns: 4 })).layout.matrix;
  assert.ok(width === 384 && height > 600);
});
