"""A log-log plot of time against size, in SVG."""
import math

Series = dict[str, list[tuple[int, float]]]
WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 760, 440, 70, 730, 20, 385
COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7']  # distinct to the colour-blind too


class Axis:
    """Whole decades, laid between two pixels."""

    def __init__(self, values: list[float], first: int, last: int) -> None:
        self.low = math.floor(math.log10(min(values)))
        self.high = math.floor(math.log10(max(values))) + 1
        self.first, self.last = first, last

    def ticks(self) -> list[float]:
        return [10.0**power for power in range(self.low, self.high + 1)]

    def place(self, value: float) -> float:
        share = (math.log10(value) - self.low) / (self.high - self.low)
        return round(self.first + share * (self.last - self.first), 1)


def label(x: float, y: float, text: str, anchor: str = 'middle') -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{text}</text>'


def grid(sizes: Axis, times: Axis) -> list[str]:
    parts = [label((LEFT + RIGHT) / 2, HEIGHT - 12, 'tokens in the input')]
    for size in sizes.ticks():
        x = sizes.place(size)
        text = f'{size / 1e6:.0f} M' if size >= 1e6 else f'{size:,.0f}'
        parts += [f'<path d="M{x} {TOP}V{BOTTOM}" stroke="#ddd"/>', label(x, BOTTOM + 20, text)]
    for seconds in times.ticks():
        y = times.place(seconds)
        text = f'{seconds:g} s' if seconds >= 1 else f'{seconds * 1000:g} ms'
        parts += [f'<path d="M{LEFT} {y}H{RIGHT}" stroke="#ddd"/>',
                  label(LEFT - 8, y + 4, text, 'end')]
    return parts


def draw(series: Series) -> str:
    points = [point for line in series.values() for point in line]
    sizes = Axis([size for size, _ in points], LEFT, RIGHT)
    times = Axis([seconds for _, seconds in points], BOTTOM, TOP)
    parts = grid(sizes, times)
    for number, (name, line) in enumerate(series.items()):
        color, y = COLORS[number], TOP + 20 + 20 * number
        places = [(sizes.place(size), times.place(seconds)) for size, seconds in line]
        path = 'L'.join(f'{x} {y}' for x, y in places)
        parts.append(f'<path d="M{path}M{LEFT + 12} {y - 4}h24" fill="none" stroke="{color}" '
                     'stroke-width="2"/>')
        parts += [f'<circle cx="{x}" cy="{y}" r="3" fill="{color}"/>' for x, y in places]
        parts.append(label(LEFT + 44, y, name, 'start'))
    return '\n'.join([
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" '
        'font-family="sans-serif" font-size="13" fill="#222">',
        '<title>Whole-process time against the length of the input</title>',
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>', *parts, '</svg>\n'])
