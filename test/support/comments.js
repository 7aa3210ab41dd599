// Each § becomes a numbered comment.
const templates = [
  "§ break § if § (§ a § || § b §) § { § try § one() §; § § try § two(); § } §",
  "§ break if a § < § try one(); § if (b) § try § two(); § else § three(); § \n> §",
  "break if § a { § step § : § one(); § step: § step: § two(); § step: § } §",
  "break if § a § { § step: § }",
  "§ if § (§ a §) § { § } § repeat § { § } § repeat § { § } § else § { § } §",
  "§ while (§ a §) § { § continue> §; § one(); § continue>; § } §",
  "for (§ i = 0; § i < 1 §; § i++ §) § continue>; §",
  "§ outer § : § for (§ const § { § a § } § of § list §) § { § one(); § continue>; § } §",
  "§ for (§ key § in § table §) § continue>; §",
  "break if a { § outer: § try § for (const b of § list) { § continue>; § } § two(); }",
  "§ break if a § { § try § one(); § try §; § } § on § break § { § two(); § } §",
  "break if a < § try one(); § \n> § on § break § { § } §",
  "break if a { § step: § one(); § } § on break { § throw a; § } §",
  "break if § try § . § result § . § error § { § try § one() §; § try § b § = § two() §; § } §",
  "break if !try.result { § try § const § b § = § one() §; § } §",
  // A pattern moves behind its value, so each gets its comments in a template of its own.
  "break if !try.result { § try § let § { § c § } = two(); } §",
  "break if !try.result { § try § let { c } = § two(§) §; § } §",
  "break if a { try § var [b] = § one(); § } on break { § try § . § result § . § two(§ try.result §); § }",
];

function numbered(template, comment) {
  let count = 0;
  return template.replaceAll("§", () => comment(count++));
}

/** Every form with a comment in every gap: once as block comments, and once as line comments where a line may end. */
export const commentedSources = templates.flatMap((template) => [
  numbered(template, (n) => `/* c${n} */`),
  numbered(template.replace(/(break|repeat|continue>|\bon) §/g, "$1"), (n) => `// c${n}\n`),
]);
