//! The LCP test files of the Siconos project: a header, M (dense or in blocks), q, and then any
//! text.

use super::block::{Block, Values};
use super::candidate::Candidate;
use super::tokens::Tokens;
use crate::error::{Error, Result};
use crate::problem::limits;

/// The size and storage type, if the text begins `n storage n n`.
fn header(tokens: &mut Tokens) -> Option<(usize, usize)> {
    let [n, storage, rows, columns] = [(); 4].map(|()| tokens.count("the header", ..).ok());
    (n > Some(0) && rows == n && columns == n)
        .then_some((n?, storage.filter(|&storage| storage <= 2)?))
}

pub fn has_header(text: &str) -> bool {
    header(&mut Tokens::new(text)).is_some()
}

pub fn read(text: &str) -> Result<Candidate> {
    let mut tokens = Tokens::new(text);
    let matrix = match header(&mut tokens) {
        Some((n, 0)) => dense(&mut tokens, n)?,
        Some((n, 1)) => in_blocks(&mut tokens, n)?,
        _ => {
            return Err(Error::problem(
                "Only Siconos' storage types 0 (dense) and 1 (blocks) can be read.",
            ));
        }
    };
    let q = Block::dense(
        matrix.rows,
        1,
        tokens.numbers("an entry of q", matrix.rows)?,
    );
    let mut candidate = Candidate::of(vec![matrix.named("M"), q.named("q")]);
    candidate
        .notes
        .push("Read as a Siconos file, which lists M by columns.".into());
    candidate.notes.extend(
        tokens
            .next_row()
            .map(|line| format!("Skipped, since q is complete: the numbers from line {line} on.")),
    );
    Ok(candidate)
}

fn dense(tokens: &mut Tokens, n: usize) -> Result<Block> {
    limits::check_dense(n)?;
    for _ in 0..2 {
        tokens.count("the size of M again", n..=n)?;
    }
    Ok(Block::dense(n, n, tokens.numbers("an entry of M", n * n)?).transposed())
}

/// 0, then `count` numbers that rise to `last`.
fn boundaries(tokens: &mut Tokens, what: &str, count: usize, last: usize) -> Result<Vec<usize>> {
    let mut ends = vec![0];
    for index in 1..=count {
        ends.push(tokens.count(
            what,
            if index == count {
                last
            } else {
                ends[index - 1]
            }..=last,
        )?);
    }
    Ok(ends)
}

fn in_blocks(tokens: &mut Tokens, n: usize) -> Result<Block> {
    limits::check_sparse(n)?;
    let blocks = tokens.count("the number of blocks", ..)?;
    let (block_rows, block_columns) = (
        tokens.count("the number of block rows", 1..=n)?,
        tokens.count("the number of block columns", 1..=n)?,
    );
    let row_ends = boundaries(tokens, "the end of a block row", block_rows, n)?;
    let column_ends = boundaries(tokens, "the end of a block column", block_columns, n)?;
    let pointer_count = tokens.count("the number of row pointers", 2..=block_rows + 1)?;
    tokens.count("the number of blocks again", blocks..=blocks)?;
    tokens.count("the first row pointer, 0", 0..=0)?;
    let pointers = boundaries(tokens, "a row pointer", pointer_count - 1, blocks)?;
    let places = (0..blocks)
        .map(|_| tokens.count("a block's column", ..block_columns))
        .collect::<Result<Vec<usize>>>()?;

    let mut entries = Vec::new();
    for (block_row, range) in pointers.windows(2).enumerate() {
        for (block, &place) in places.iter().enumerate().take(range[1]).skip(range[0]) {
            tokens.count("the next block's number", block..=block)?;
            for column in (column_ends[place]..column_ends[place + 1])
                .take_while(|_| row_ends[block_row] < row_ends[block_row + 1])
            {
                for row in row_ends[block_row]..row_ends[block_row + 1] {
                    entries.push((row, column, tokens.number("an entry of M")?));
                }
            }
        }
    }
    Ok(Block {
        name: String::new(),
        rows: n,
        columns: n,
        values: Values::Sparse(entries),
    })
}
