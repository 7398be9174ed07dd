/** The ages of the exchanges drawn, oldest first. */
const ages = [3, 2, 1, 0];
const pitch = 96;
const columnOf = (age: number) => 372 - pitch * age;

export function FactorGraph() {
  return (
    <section class="column" aria-labelledby="graph-title">
      <header>
        <h2 id="graph-title">Why map differs from fge</h2>
      </header>
      <div class="pair card">
        <figure class="diagram factor-graph">
          <svg viewBox="0 0 400 268" role="img">
            <title>
              The factor graph: two separate chains, of ξ and of ψ. A step factor links each variable to the
              next, and each has a factor for its measured delay. Going back from the last exchange, the links
              carry pulls of λ, 2λ and 3λ. So map allows 1, 3 and 6 times λσ², where fge allows 1, 2 and 3.
            </title>
            <Chain variable="ψ" observed="V" kind="backward" top={12} />
            <Chain variable="ξ" observed="U" kind="forward" top={112} />
            {ages.slice(0, -1).map((age) => (
              <text key={age} class="name" x={columnOf(age) + pitch / 2} y="184">
                ←{age > 1 && age}λ
              </text>
            ))}
            <Allowances method="map" y={226} at={(age) => (age * (age + 1)) / 2} />
            <Allowances method="fge" y={254} at={(age) => age} />
          </svg>
          <figcaption class="hint">
            Circles are the unknown floors, and squares are factors: filled for a measured delay, open for a
            random step. Below is what each method adds to each U.
          </figcaption>
        </figure>
        <div class="stack">
          <p>
            The forward times U lie above a floor ξ, and the backward times V above a floor ψ. Both floors
            walk at random, and the offset is (ξ&nbsp;−&nbsp;ψ)/2.
          </p>
          <p>
            To estimate the newest ξ, <b>ml</b> takes the least U. <b>fge</b> and <b>map</b> first add an
            allowance to each older U, since the floor may have risen since then.
          </p>
          <p>
            Every exchange pulls its floor up with a force λ, and the pulls add up along the chain. The link j
            steps back carries jλ and stretches by jλσ², so a sample of age j is allowed{" "}
            <b class="formula">(1 + 2 + … + j) λσ²</b>. That is what the paper’s max-product recursion gives,
            and it is <b>map</b>, the most probable value.
          </p>
          <p>
            The paper’s final formula, <b>fge</b>, allows only <b class="formula">j λσ²</b>. It trusts old
            samples too much, which is why its error grows again with N in the first figure while that of map
            levels off.
          </p>
        </div>
      </div>
    </section>
  );
}

function Chain({
  variable,
  observed,
  kind,
  top,
}: {
  variable: string;
  observed: string;
  kind: string;
  top: number;
}) {
  return (
    <g transform={`translate(0 ${top})`}>
      <path class="clock" d="M8 48H40" stroke-dasharray="2 5" />
      <path class="clock" d={`M40 48H${columnOf(0)}`} />
      {ages.map((age) => (
        <g key={age} transform={`translate(${columnOf(age)} 0)`}>
          <path class="clock" d="M0 0V48" />
          <rect class={kind} x="-6" y="-4" width="12" height="12" />
          <Indexed letter={observed} age={age} x={-28} y={6} />
          <circle class="node" cy="48" r="22" />
          <Indexed letter={variable} age={age} x={0} y={51} />
          {age > 0 && <rect class="node" x={pitch / 2 - 6} y="42" width="12" height="12" />}
        </g>
      ))}
    </g>
  );
}

function Indexed({ letter, age, x, y }: { letter: string; age: number; x: number; y: number }) {
  return (
    <text x={x} y={y}>
      {letter}
      <tspan dy="4" font-size="10">
        N{age > 0 && `−${age}`}
      </tspan>
    </text>
  );
}

function Allowances({ method, y, at }: { method: string; y: number; at(age: number): number }) {
  return (
    <g>
      <text class="stamp" x="20" y={y}>
        {method}
      </text>
      {ages.map((age) => (
        <text key={age} x={columnOf(age)} y={y}>
          {age === 0 ? "0" : `${age > 1 ? at(age) : ""}λσ²`}
        </text>
      ))}
    </g>
  );
}
