mod agreement;
mod charges;
