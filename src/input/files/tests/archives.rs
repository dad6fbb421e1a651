//! Takes an archive apart and puts it together again, so that its members can be changed.

use super::*;

type Members = Vec<(String, Vec<u8>)>;

pub fn unpacked(bytes: &[u8]) -> Option<Members> {
    let members = zip::members(bytes).ok()?;
    let unpack = |member: &zip::Member| Some((member.name.clone(), member.unpack().ok()?));
    members.iter().map(unpack).collect()
}

/// Uncompressed, and with 0 in each field that the reader does not use.
pub fn packed(members: &Members) -> Vec<u8> {
    let (mut archive, mut directory) = (Vec::new(), Vec::new());
    let long = |value: usize| (value as u32).to_le_bytes();
    for (name, bytes) in members {
        let (checksum, size) = (zip::crc32(bytes).to_le_bytes(), long(bytes.len()));
        let sizes = [checksum, size, size, long(name.len())].concat();
        let (name, offset) = (name.as_bytes(), long(archive.len()));
        directory.extend([b"PK\x01\x02", &[0; 12][..], &sizes, &[0; 10], &offset, name].concat());
        archive.extend([b"PK\x03\x04", &[0; 10][..], &sizes, name, bytes].concat());
    }
    let count = (members.len() as u16).to_le_bytes();
    let place = [long(directory.len()), long(archive.len())].concat();
    let end = [b"PK\x05\x06", &[0; 4][..], &count, &count, &place, &[0; 2]].concat();
    [archive, directory, end].concat()
}

#[test]
fn an_archive_reads_the_same_when_it_is_packed_again() {
    let archives: Vec<Members> = BINARY.into_iter().filter_map(unpacked).collect();
    assert_eq!(archives.len(), 10);
    for members in archives {
        assert_eq!(rows_of(&[("data", &packed(&members))]), expected());
    }
}
