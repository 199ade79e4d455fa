//! What `astar` asks of a hash map, on an array with a slot for each node. It goes into the port.

use core::ops::Index;

use super::{Slots, empty_slots};
use crate::visit::NodeIndexable;

pub struct NodeMap<G, V> {
    graph: G,
    slots: Slots<V>,
}

pub enum Entry<'a, V> {
    Occupied(Slot<'a, V>),
    Vacant(Slot<'a, V>),
}

pub struct Slot<'a, V>(&'a mut Option<V>);

impl<V> Slot<'_, V> {
    #[inline]
    pub fn get(&self) -> &V {
        self.0.as_ref().expect("the slot is occupied")
    }

    #[inline]
    pub fn insert(self, value: V) {
        *self.0 = Some(value);
    }
}

impl<G: NodeIndexable, V: Copy> NodeMap<G, V> {
    #[inline]
    pub fn new(graph: G) -> Self {
        Self { slots: empty_slots(graph.node_bound()), graph }
    }

    #[inline]
    pub fn get(&self, node: &G::NodeId) -> Option<&V> {
        self.slots[self.graph.to_index(*node)].as_ref()
    }

    #[inline]
    pub fn insert(&mut self, node: G::NodeId, value: V) {
        self.slots[self.graph.to_index(node)] = Some(value);
    }

    #[inline]
    pub fn entry(&mut self, node: G::NodeId) -> Entry<'_, V> {
        let slot = Slot(&mut self.slots[self.graph.to_index(node)]);
        if slot.0.is_some() { Entry::Occupied(slot) } else { Entry::Vacant(slot) }
    }
}

impl<G: NodeIndexable, V: Copy> Index<&G::NodeId> for NodeMap<G, V> {
    type Output = V;

    fn index(&self, node: &G::NodeId) -> &V {
        self.get(node).expect("the node has a value")
    }
}
