//! Graphs in maps, sets, queues and heaps. The tests in `broken` fail, and the others pass.
use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, VecDeque};
use std::ops::Add;

type Weighted<V, E> = BTreeMap<V, BTreeMap<V, E>>;

fn connect<V: Ord + Copy, E: Copy>(graph: &mut Weighted<V, E>, from: V, to: V, weight: E) {
    graph.entry(from).or_default().insert(to, weight);
    graph.entry(to).or_default();
}

fn shortest<V, E>(graph: &Weighted<V, E>, start: V) -> BTreeMap<V, Option<(V, E)>>
where
    V: Ord + Copy,
    E: Ord + Copy + Add<Output = E>,
{
    let mut known = BTreeMap::from([(start, None)]);
    let mut frontier: BTreeSet<(E, V, V)> = graph[&start].iter().map(|(to, weight)| (*weight, *to, start)).collect();
    while let Some((distance, vertex, before)) = frontier.pop_first() {
        if !known.contains_key(&vertex) {
            known.insert(vertex, Some((before, distance)));
            frontier.extend(graph[&vertex].iter().map(|(&to, &weight)| (distance + weight, to, vertex)));
        }
    }
    known
}

#[test]
fn shortest_paths_in_a_tree_of_maps() {
    let mut graph = Weighted::new();
    for (from, to, weight) in [('a', 'b', 7), ('a', 'c', 2), ('c', 'b', 3), ('b', 'd', 1), ('e', 'a', 1)] {
        connect(&mut graph, from, to, weight);
    }
    let expected = [('a', None), ('b', Some(('c', 5))), ('c', Some(('a', 2))), ('d', Some(('b', 6)))];
    assert_eq!(shortest(&graph, 'a'), expected.into_iter().collect());
}

#[derive(Copy, Clone, PartialEq, Eq)]
struct State {
    cost: usize,
    node: usize,
}

impl Ord for State {
    fn cmp(&self, other: &Self) -> Ordering {
        other.cost.cmp(&self.cost)
    }
}

impl PartialOrd for State {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn cheapest(edges: &[Vec<(usize, usize)>], goal: usize) -> Option<usize> {
    let mut best = vec![usize::MAX; edges.len()];
    let mut heap = BinaryHeap::from([State { cost: 0, node: 0 }]);
    while let Some(State { cost, node }) = heap.pop() {
        if node == goal {
            return Some(cost);
        }
        if cost < best[node] {
            best[node] = cost;
            heap.extend(edges[node].iter().map(|&(node, more)| State { cost: cost + more, node }));
        }
    }
    None
}

#[test]
fn dijkstra_with_ties() {
    let edges = [vec![(1, 1), (2, 1)], vec![(3, 2)], vec![(3, 2), (1, 1)], vec![(0, 7), (4, 2)], vec![], vec![]];
    assert_eq!((cheapest(&edges, 4), cheapest(&edges, 5)), (Some(5), None));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Point {
    x: i32,
    y: i32,
}

impl Point {
    fn around(self) -> impl Iterator<Item = Point> {
        [(0, 1), (1, 0), (0, -1), (-1, 0)].into_iter().map(move |(x, y)| Point { x: self.x + x, y: self.y + y })
    }
    fn inside(self, size: i32) -> bool {
        (0..size).contains(&self.x) && (0..size).contains(&self.y) && (self.x % 4 != 2 || self.y % 7 == self.x % 7)
    }
}

fn flood(size: i32) -> HashMap<Point, u32> {
    let start = Point { x: 0, y: 0 };
    let (mut steps, mut queue) = (HashMap::from([(start, 0)]), VecDeque::from([start]));
    while let Some(point) = queue.pop_front() {
        let next = steps[&point] + 1;
        for neighbour in point.around().filter(|point| point.inside(size)) {
            steps.entry(neighbour).or_insert_with(|| {
                queue.push_back(neighbour);
                next
            });
        }
    }
    steps
}

fn a_star(size: i32, goal: Point) -> Option<u32> {
    let (mut open, mut closed) = (BinaryHeap::new(), HashSet::new());
    open.push(Reverse((0, 0, Point { x: 0, y: 0 })));
    while let Some(Reverse((_, cost, point))) = open.pop() {
        if point == goal {
            return Some(cost);
        }
        if closed.insert(point) {
            for next in point.around().filter(|point| point.inside(size)) {
                open.push(Reverse((cost + 1 + next.x.abs_diff(goal.x) + next.y.abs_diff(goal.y), cost + 1, next)));
            }
        }
    }
    None
}

#[test]
fn a_grid_of_a_thousand_cells() {
    let (steps, goal) = (flood(36), Point { x: 35, y: 35 });
    assert!(steps.len() > 1000);
    assert_eq!(steps.get(&goal).copied(), a_star(36, goal));
    assert!(steps.values().max() >= steps.get(&goal));
    assert_eq!(steps.values().filter(|&&count| count == 1).count(), 2);
    assert!(steps.keys().all(|point| point.inside(36)));
}

fn topological<'a>(edges: &[(&'a str, &'a str)]) -> Option<Vec<&'a str>> {
    let (mut after, mut waiting) = (HashMap::<&str, Vec<&str>>::new(), HashMap::<&str, usize>::new());
    for &(from, to) in edges {
        after.entry(from).or_default().push(to);
        waiting.entry(from).or_insert(0);
        *waiting.entry(to).or_insert(0) += 1;
    }
    let mut ready: VecDeque<_> = waiting.iter().filter(|(_, &count)| count == 0).map(|(&name, _)| name).collect();
    let mut order = vec![];
    while let Some(name) = ready.pop_front() {
        order.push(name);
        for next in after.get(name).into_iter().flatten() {
            let count = waiting.get_mut(next).unwrap();
            *count -= 1;
            if *count == 0 {
                ready.push_back(next);
            }
        }
    }
    (order.len() == waiting.len()).then_some(order)
}

const TASKS: [(&str, &str); 9] = [
    ("shop", "cook"),
    ("wash", "cook"),
    ("cook", "eat"),
    ("lay", "eat"),
    ("eat", "clear"),
    ("clear", "rinse"),
    ("rinse", "dry"),
    ("dry", "stow"),
    ("stow", "rest"),
];

#[test]
fn every_topological_order_respects_the_edges() {
    let order = topological(&TASKS).unwrap();
    let position: HashMap<_, _> = order.iter().enumerate().map(|(index, name)| (*name, index)).collect();
    assert!(TASKS.iter().all(|(from, to)| position[from] < position[to]));
    assert_eq!(topological(&[("a", "b"), ("b", "a")]), None);
}

#[derive(Default)]
struct Network {
    links: HashMap<String, HashSet<String>>,
}

impl Network {
    fn of(links: &[(&str, &str)]) -> Self {
        let mut network = Network::default();
        for (one, other) in links {
            network.links.entry(one.to_string()).or_default().insert(other.to_string());
            network.links.entry(other.to_string()).or_default().insert(one.to_string());
        }
        network
    }
    fn names(&self) -> HashSet<&String> {
        self.links.keys().collect()
    }
    fn reach(&self, name: &str, seen: &mut HashSet<String>) {
        if seen.insert(name.to_owned()) {
            for next in &self.links[name] {
                self.reach(next, seen);
            }
        }
    }
}

#[test]
fn a_network_of_names() {
    let network = Network::of(&[("a", "b"), ("b", "c"), ("c", "a"), ("c", "d"), ("x", "y")]);
    assert_eq!(network.names().len(), 6);
    assert_eq!(network.links.values().map(HashSet::len).sum::<usize>(), 10);
    let mut seen = HashSet::new();
    network.reach("a", &mut seen);
    assert_eq!(seen, ["a", "b", "c", "d"].map(String::from).into());
    assert_eq!(network.links["a"].intersection(&network.links["b"]).collect::<Vec<_>>(), ["c"]);
}

mod broken {
    use super::*;

    #[test]
    fn one_topological_order_is_not_the_only_one() {
        assert_ne!(topological(&TASKS).unwrap()[0], "wash");
    }

    #[test]
    fn a_heap_gives_the_first_of_two_equals() {
        let mut heap = BinaryHeap::from([State { cost: 1, node: 0 }, State { cost: 1, node: 1 }]);
        assert_eq!(heap.pop().unwrap().node, 1);
    }

    #[test]
    fn a_missing_vertex() {
        shortest(&Weighted::from([(1, BTreeMap::from([(2, 5)]))]), 1);
    }
}
