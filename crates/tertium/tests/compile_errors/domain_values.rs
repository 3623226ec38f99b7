use tertium::prelude::*;

#[derive(Domain)]
enum Door {
    Open,
    Closed,
}

fn main() {
    let door = Solver::new().var::<Door>("door").unwrap();
    door.is(Door::Ajar);
}
