//! The checker's reader of nets. The prover's reader of dialects never makes another net of a file,
//! the text that it writes reads back as the same, and names can be looked up on whatever is read.
#![no_main]

use mucert::inputs::{Net, System};
use mucert_importing::{StandardNet, standard_pnml};
use mucert_nets::Listing;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(System::Net(net)) = System::read("net", bytes) else {
        return;
    };
    let written = Net::read("written", standard_pnml(&net).as_bytes()).expect("it reads back");
    assert_eq!(written.digest(), net.digest());
    // Only the reader of dialects takes a note beside the net.
    let text = String::from_utf8_lossy(bytes);
    let noted = text.replace("</net></pnml>", "</net><description/></pnml>");
    if let (Ok(other), Ok(_)) = (
        StandardNet::read("noted", noted.as_bytes()),
        str::from_utf8(bytes),
    ) {
        assert!(other.converted.is_none() || other.net.digest() == net.digest());
    }
    net.outline(&text).expect("any text has words");
    let mut listing = Listing::new(&net).unwrap();
    if let Ok(true) = listing.advance(50) {
        listing.finish(&text, true).unwrap();
    }
});
