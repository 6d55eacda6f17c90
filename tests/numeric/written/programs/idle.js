const { writeFileSync } = require("fs");
const rows = [[1.125, 2], [2, 0.5], [1, 7e139]].map(([supply, theta]) => (
  { quantity: "idleLt", supply, theta, value: supply / (supply + theta) }
));
writeFileSync("node.json", JSON.stringify(rows, null, 2));
writeFileSync("node.jsonl", rows.map((row) => JSON.stringify(row) + "\n").join(""));
