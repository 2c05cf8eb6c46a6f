// What surrounds the motor in a scene without crowds.
#import motors/drive

fn before_motor(me: Me, wish: Steering) -> Steering {
    return wish;
}

fn after_motor(me: Me, wish: Steering, first: Drive) -> Drive {
    return avoid(me, first);
}
