use tertium::Domain;

#[derive(Domain)]
struct Oven {
    lamp: bool,
}

#[derive(Domain)]
enum Never {}

#[derive(Domain)]
enum Mode {
    Idle,
    Grill(u8),
    Steam { humid: bool },
}

fn main() {}
