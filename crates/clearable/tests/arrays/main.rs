//! The arrays of any `Copy` type.

/// Calls `check` on each kind of array. Borrowed memory is uninitialized.
macro_rules! on_every_array {
    ($len:expr, $fill:expr, $check:expr) => {{
        const TREES: usize = 600;
        let roots = clearable::parts::InlineRoots::<TREES>::new();
        $check(&mut clearable::scratch::Array::new($len, $fill));
        $check(&mut clearable::SparseArray::new($len, $fill));
        $check(&mut clearable::ClearableArray::new($len, $fill));
        $check(&mut clearable::ClearableSlice::new(&mut Box::new_uninit_slice($len), $fill));
        $check(&mut clearable::Clearable::from_parts(
            &mut *Box::new_uninit_slice($len),
            roots,
            $fill,
        ));
    }};
}

/// Runs the body with the name standing for each owned array.
macro_rules! on_owned_arrays {
    (|$name:ident| $body:block) => {{
        {
            type $name<T> = clearable::SparseArray<T>;
            $body
        }
        {
            type $name<T> = clearable::scratch::Array<T>;
            clearable::scratch::release();
            $body
        }
        type $name<T> = clearable::ClearableArray<T>;
        $body
    }};
}

mod bulk;
mod costs;
mod faults;
mod memory;
mod scratch;
mod std_traits;

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

#[test]
fn random_operations_match_a_map() {
    testkit::property(
        "arrays",
        500,
        &["a black root", "roots under stamps", "tags that wrap"],
        testkit::oracles::arrays::run,
    );
}
