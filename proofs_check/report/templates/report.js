const all = (selector, within = document) => [...within.querySelectorAll(selector)];

function show(kind) {
  all("#filter button").forEach(button => button.setAttribute("aria-pressed", button.dataset.show === kind));
  all(".claim").forEach(claim => { claim.hidden = kind !== "all" && claim.dataset.counted !== kind; });
  all(".place").forEach(place => { place.hidden = !place.querySelector(".claim:not([hidden])"); });
}
all("#filter button").forEach(button => button.addEventListener("click", () => show(button.dataset.show)));

// A link must reach its target even if the filter hides it, or it is folded away.
function reveal() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!target || !target.matches(".claim, pre span")) return;
  if (target.hidden) show("all");
  [target.closest("details"), ...all("details", target)].forEach(details => { if (details) details.open = true; });
  target.scrollIntoView();
}
addEventListener("hashchange", reveal);
reveal();

// One regime at a time. Without this script, and on paper, they follow each other.
all(".regimes").forEach(group => {
  const buttons = all("button", group), routes = all(".route", group.parentElement);
  const choose = chosen => buttons.forEach((button, place) => {
    button.setAttribute("aria-pressed", place === chosen);
    routes[place].className = place === chosen ? "route chosen" : "route other";
  });
  buttons.forEach((button, place) => button.addEventListener("click", () => choose(place)));
  choose(0);
});

document.getElementById("print-findings").addEventListener("click", () => {
  document.body.classList.add("findings-only");
  print();
});
addEventListener("afterprint", () => document.body.classList.remove("findings-only"));

all(".graph a").forEach(node => {
  const trace = on => all("path", node.closest("svg")).forEach(edge =>
    edge.classList.toggle("traced", on && [edge.dataset.from, edge.dataset.to].includes(node.dataset.id)));
  node.addEventListener("pointerenter", () => trace(true));
  node.addEventListener("pointerleave", () => trace(false));
});
