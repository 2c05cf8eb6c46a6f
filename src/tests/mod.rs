//! Tests that need the crate's insides. Those of the public API are in `tests/`.

#[test]
fn smoke() {
    let scene = crate::Scene::bundled("flock").unwrap().scaled(5000).unwrap();
    let verdict = crate::verify(&crate::Gpu::new(None).unwrap(), &scene, 20)
        .unwrap_or_else(|e| panic!("{e}"));
    assert!(verdict.passed(), "{verdict:?}");
}
