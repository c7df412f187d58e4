//! Every sentence and label of the lesson, in the order in which a class meets them.
//!
//! Each is whole, and takes its values by name. A word is explained where it first appears, and a
//! value that a sentence names is also drawn beside it; the lesson's tests hold it to both.

use super::sentence::{Sentence, sentences};

sentences! {
    // The list of steps.
    step_line() = "Line";
    step_picture() = "Picture";
    step_brightness() = "Brightness";
    step_runs() = "Widths";
    step_no_barcode() = "No barcode";
    step_comparing() = "Guessing";
    step_ruler() = "Ruler";
    step_direction() = "Direction";
    step_digits() = "Digits";
    step_characters() = "Characters";
    step_hidden_digit() = "Hidden digit";
    step_check() = "Check";
    step_vote() = "Vote";
    step_finders() = "Finders";
    step_grid() = "Grid";
    step_format() = "Format";
    step_mask() = "Mask";
    step_bytes() = "Bytes";
    step_repair() = "Repair";
    step_text() = "Text";
    step_meaning() = "Meaning";
    step_title(number, name) = "{number}. {name}";
    page_title() = "How this barcode is read";

    // The outcome in one line.
    line_reads(text) = "This line reads {text}";
    only_line_reads(text) = "This line reads {text}, but the vote does not";
    guess_is(text) = "The best guess is {text}";
    decoder_reads(text) = "The decoder reads {text}";
    decoder_reads_link(site) = "The decoder reads a link to {site}";
    none_found() = "No barcode was found";
    none_read() = "No barcode was read for certain";
    too_damaged(symbology) = "This {symbology} is too damaged to read";
    may_be_damaged(symbology) = "This may be a damaged {symbology}, or no code";
    not_found(symbology) = "No {symbology} was found";
    line_finds_nothing() = "This line finds no barcode";
    fails_line_ends() = "This line fails: it ends too soon";
    fails_guard() = "This line fails: fixed bars are missing";
    fails_width() = "This line fails: wrong width";
    fails_margin() = "This line fails: no blank margin";
    fails_wrong_end() = "This line fails: it finds only the wrong end";
    fails_rows() = "This line fails: a digit was misread";
    fails_check() = "This line fails: the check is wrong";
    fails_too_short() = "This line fails: too few characters";
    fails_length() = "This line fails: not a length that was asked for";
    fails_pattern() = "This line fails: no such pattern";

    // Bars: the line.
    pixels() = "A picture is made of tiny squares called pixels. To a computer each is only a number, from 0 for black to 255 for white.";
    one_line() = "A barcode is the same from top to bottom, so the decoder, the program that reads it, needs only one line across it.";
    one_line_a_row() = "A DataBar has one or more rows of bars. Each row is the same from top to bottom, so the decoder, the program that reads it, needs only one line across each.";
    pixels_magnified() = "The pixels in the middle of the blue box";
    line_too_short() = "The line is too short, or outside the picture. In the window, drag it across a barcode.";
    no_line() = "No line to follow";

    // Bars: brightness and runs.
    brightness() = "The strip at the top is the picture along the line. The curve shows its brightness: high where it is light, low where it is dark. The dashed line is called the threshold. Where the curve dips clearly under it, the decoder counts the picture as dark.";
    sharpened() = "This curve was sharpened first, to bring out thin bars.";
    key_brightness() = "brightness";
    key_threshold() = "threshold";
    key_dark() = "counted as dark";
    runs() = "Now the line is only dark and light. Each stretch of one colour is called a run. All that matters from here on is how wide the runs are: the numbers give their widths in pixels.";
    runs_miscounted(symbology, expected, found) = "But every {symbology} has {expected} runs, and this line finds {found}. These widths cannot be trusted.";
    runs_not_enough() = "In this picture, though, the widths alone did not give a sure answer.";
    count_of_runs(count) = "Runs on this line: {count}";
    count_of_runs_with_margins(count, inside, beside) = "Runs on this line: {count}, of which {inside} are in the barcode and {beside} beside it";
    count_of_runs_in_barcode(found, expected) = "Runs found inside the barcode: {found}. There should be {expected}.";

    // Bars: nothing there.
    nothing_in_picture() = "No barcode was found in this picture. A barcode has many bars whose widths follow strict rules, and nothing like that was seen, nor any square code. If you can see one, it may be too small, blurred or damaged.";
    looked_at_stripes(hint) = "The decoder took a closer look inside the dashed outline. If there is a barcode, this may help: {hint}.";
    nothing_on_line() = "A barcode has many bars whose widths follow strict rules, and this line finds nothing like that. In the window, drag it across all the bars, where they are clean.";

    // Bars: comparing curves.
    comparing(best, second) = "So the decoder guesses. It draws barcodes that could exist, blurs them as much as the photo, and lays each curve over the photo's. The best guess is off by {best}% and the second best by {second}%. A guess is believed only if it clearly beats all the others.";
    key_photo() = "the photo";
    best_guess(percent) = "best guess, off by {percent}%";
    second_guess(percent) = "second best, off by {percent}%";
    bars_of_guess() = "The bars of the best guess, without the blur";

    // Bars: the ruler.
    guards(symbology) = "Every {symbology} has some fixed bars, called guards. They are known in advance, so they work as a ruler.";
    module(pixels) = "Their thin runs were all printed equally wide, and that width is called a module. In the guard shown first they measure {pixels} pixels on average. From now on the decoder counts in modules.";
    guards_uneven() = "In this picture the thin runs look unequal, as happens with blur, glare or spreading ink.";
    guards_of_guess() = "These are the widths in the best guess, not those of the runs.";
    light_on_dark() = "This barcode is printed light on dark, so its light runs are drawn as the bars.";
    thin_runs_average() = "thin runs, on average";
    so_many_pixels(pixels) = "{pixels} pixels";

    // Bars: the direction.
    odd_rule(symbology) = "Which end is the start? Take the runs after the guard in groups of four, and count each group's black modules. These counts are not the digits. Every {symbology} starts with an odd count.";
    odd_at_left(count) = "From the left the first count is {count}, so this is the start.";
    odd_after_turning(wrong, count) = "From the left the first count is {wrong}, so that try fails. The decoder turns the strip round, and now it is {count}. The next steps show the strip turned.";
    odd_after_failing(count) = "From the left the line finds no start, so the decoder turns the strip round. Now the first count is {count}. The next steps show the strip turned.";
    only_wrong_end(count) = "The only first count that this line finds is {count}, so that is the wrong end. It finds no start at the other end.";
    start_rule(symbology) = "Which end is the start? Every {symbology} has a start guard whose pattern of widths cannot be mistaken for its other end.";
    start_at_left(widths) = "From the left its pattern is {widths}, and that is a start.";
    start_after_turning(wrong, widths) = "From the left the pattern is {wrong}, so that try fails. The decoder turns the strip round and finds {widths}, which is a start. The next steps show the strip turned.";
    start_after_failing(widths) = "From the left the line finds no start. The decoder turns the strip round and finds the pattern {widths}, which is one. The next steps show the strip turned.";
    first_try() = "First try: from the left";
    turned_round() = "Second try: the strip turned round";
    if_turned_round() = "To compare: the strip turned round";
    so_many_black(count) = "{count} black";
    odd() = "odd";
    even() = "even";
    right_end() = "This is the start";
    wrong_end() = "This is the wrong end";
    no_start_here() = "No start is found from this side";

    // Bars: the characters.
    retail_digits() = "Each group of four runs is one digit, 7 modules wide. Its card gives the widths in whole modules that match best, then 1 for each black module and 0 for each white one.";
    three_rows() = "Find that pattern in the table. A digit can be drawn in three ways, so the table has three rows, named L, G and R.";
    code128_characters() = "Each character is three bars and three spaces, 11 modules in all. Its card gives the widths in modules, and a table of 107 patterns says which character that is.";
    code93_characters() = "Each character is three bars and three spaces, 9 modules in all. Its card gives the widths in modules, and a table of 48 patterns says which character that is.";
    code39_characters() = "Each character is five bars and four spaces. Three of them are wide, written 3 on its card, and six are thin, written 1. A table says which character that is.";
    codabar_characters() = "Each character is four bars and three spaces. Its card has 1 for each thin one and 3 for each wide one, and a table says which character that is.";
    itf_digits() = "Digits come in pairs: five bars spell the first, and the five spaces after them spell the second. Two of each five are wide, written 3 on the card, and the rest are thin, written 1.";
    other_characters() = "Each character is a group of bars and spaces. Its card gives the widths in modules, and a table says which character that is.";
    card(number, character, widths) = "Card {number}: {character}, widths {widths}";
    hidden_card(number, widths) = "Card {number}: hidden, widths {widths}";
    table_row(row) = "row {row}";
    line_ends() = "At the red mark the line ends, before the barcode does.";
    missing_guard() = "At the red mark a guard should stand, and the line finds something else.";
    wrong_width() = "At the red mark the runs add up to the wrong width: a bar was lost, or an extra one was seen.";
    no_margin() = "At the red mark there should be a wide blank margin, and there is none.";
    read_from_wrong_end() = "The digits at the red mark show that this is the wrong end.";
    impossible_rows() = "The digits at the red mark come from rows that do not go together, so one was misread.";
    too_short() = "So few characters could be there by chance, so they are not trusted.";
    wrong_length() = "The decoder was told to expect a different number of digits, so it turns these down.";
    no_such_pattern() = "At the red mark the widths match no pattern, or two equally well.";
    not_reached() = "This line failed before it came this far. See in the vote what the other lines read, or in the window drag it to another place.";
    not_reached_note() = "The line did not get this far";
    kept_secret() = "This would give the answer away. Switch off Hide digits to see it.";
    kept_for_cards(number, name) = "This would give the answer away. First click every card in step {number}, {name}, or switch off Hide digits.";
    hidden() = "Hidden for now";

    // DataBar.
    databar_finders() = "A DataBar is found by the blue groups, called finder patterns. Its thinnest width is called a module.";
    databar_limited() = "A DataBar Limited is found by the group in its middle, which is also its check. Its thinnest width is called a module.";
    databar_characters() = "The widths of each of the other groups, in modules, stand for a large number. Joined together, those numbers make the message, and a check built into the code tests them.";
    databar_turned() = "This one lies the other way, so the strip is turned round.";
    databar_check_fails() = "Here that check fails.";
    databar_incomplete() = "This line does not find all the groups, so by itself it gives no answer.";
    finder_card() = "finder";
    lines_that_read_row() = "read a whole row";

    // Bars: the hidden digit.
    hidden_first_digit() = "The first digit of the number has no bars of its own. It hides in the next six, each of which came from row L or row G of the table.";
    hidden_last_digit() = "The last digit of the number has no bars of its own. It hides in the six that do, each of which came from row L or row G of the table.";
    rows_in_table(rows, digit) = "Write those six letters down and you get {rows}. The list at the bottom says that this stands for {digit}.";
    rows_not_in_table(rows) = "Write those six letters down and you get {rows}. That is not in the list at the bottom, so a digit was misread.";
    upca_drops_zero() = "A UPC-A is printed without that 0.";
    rows_spell(rows, digit) = "{rows} stands for {digit}";
    rows_unknown(rows) = "{rows} is not in the list";

    // Bars: the check.
    gs1_check() = "The last digit is a check, there to catch mistakes. Multiply the others by 3 and 1 in turn, starting from the right, and add up. With the check added, the total must end in 0.";
    upce_check() = "A UPC-E is a longer number with zeros left out, so first they are put back. The last digit is a check. Multiply the others by 3 and 1 in turn and add up. With the check added, the total must end in 0.";
    code128_check() = "The last character is a check, there to catch mistakes. Take the row number in the table of the start guard and of each character. Multiply each character's by its place, and add up. Divided by 103, the sum must leave the check.";
    code93_check() = "The last two characters are checks, there to catch mistakes. Multiply each other character's row number in the table by its place from the right, which starts again after 20. Divided by 47, the sum must leave the first check.";
    code39_check() = "The last character is a check, there to catch mistakes. Add up the row numbers of the others in the table. Divided by 43, the sum must leave the check.";
    check_holds() = "Here it does.";
    check_fails() = "Here it does not, so something was misread or misprinted, and this line gives no answer.";
    other_check_fails() = "Here it does, but the characters fail a further test, so this line gives no answer.";
    no_check(symbology) = "This {symbology} has no check that the decoder can test. A misread could go unnoticed, so it matters all the more that many lines agree.";
    no_check_note() = "Nothing to add up";
    check_card() = "check";
    sum_is(sum) = "Together they make {sum}";
    ends_in_zero(sum, check, total) = "{sum} + {check} = {total}, which ends in 0";
    does_not_end_in_zero(sum, check, total) = "{sum} + {check} = {total}, which does not end in 0";
    leaves_check(sum, divisor, check) = "{sum} divided by {divisor} leaves {check}, which is the check";
    leaves_other(sum, divisor, rest, check) = "{sum} divided by {divisor} leaves {rest}, but the check is {check}";

    // Bars: the vote.
    vote() = "One line could be unlucky, so the decoder lays its own lines across the barcode and lets them vote.";
    vote_unopposed(agreeing) = "The winner got {agreeing} of the votes, and no line read anything else.";
    vote_won(agreeing, others) = "The winner got {agreeing} of the votes, and other readings got {others}.";
    vote_by_digit() = "Here whole lines could not settle it. But lines that break off in different places still read some digits each, so they voted digit by digit, as the cards show.";
    vote_undecided() = "Here the lines alone were not enough. The answer is the barcode whose curve of brightness, once blurred, is clearly the most like the photo's.";
    vote_lost() = "Here they make no clear case, so the decoder reports nothing. It is better to give no answer than a wrong one.";
    vote_check_failed() = "Here most lines read every character, but the check fails, so the decoder reports nothing. It is better to give no answer than a wrong one.";
    vote_thinned() = "Only some of them are drawn.";
    lines_in_all(count) = "Lines in all: {count}";
    lines_that_read(text) = "read {text}";
    lines_that_read_other() = "read yet other things";
    lines_that_failed_check() = "read it all, but the check failed";
    lines_that_broke_off() = "read a part, then failed";
    lines_that_read_nothing() = "read nothing";
    votes_for(count) = "{count} for";
    votes_against(count) = "{count} against";

    // Grids: finding the code.
    whole_square(symbology) = "A {symbology} is different in every row, so one line across it is not enough. The decoder, the program that reads it, must find the whole shape.";
    finders() = "The big marks in three corners are called finder patterns. The fourth corner has none, which shows which way up the code is.";
    finder_ratio() = "A line through the middle of one, at any angle, meets five stretches of colour whose widths are close to 1:1:3:1:1. That adds up to 7, so the blue numbers are in sevenths.";
    finders_rough() = "Blur, spreading ink or a fancy shape can change the widths, so a rough match will do.";
    finders_missing() = "Here it did not see all three, and worked out where the rest must be.";
    no_finder_seen() = "No finder pattern was measured";
    in_pixels() = "pixels";
    in_sevenths() = "sevenths";
    qr_grid() = "From the finder patterns the decoder lays a grid over the code, and the other fixed patterns help to keep it in place.";
    data_matrix_grid() = "Two solid sides, like a capital L, show where the code is. The two dotted sides show how to lay a grid over it.";
    modules_and_bits(columns, rows) = "Each of its {columns} by {rows} squares is called a module. A dark one is 1 and a light one is 0; such a 1 or 0 is called a bit.";
    grid_light_on_dark() = "This code is printed light on dark, so the colours are swapped first.";
    grid_mirrored() = "This code is seen in a mirror, so it is flipped over first.";
    grid_blurred() = "Here the bits were worked out through blur.";
    grid_size(columns, rows) = "Upright, as read: {columns} by {rows} modules";
    key_fixed() = "Blue: fixed patterns, known in advance";

    // QR Code: the format and the mask.
    format() = "The blue modules hold 15 bits, twice over, that say how the code was made. This is its format.";
    format_says(level, mask) = "Two bits give the level, here {level}: how much damage it can survive, from L (least) through M and Q to H. Three name a pattern that was laid over it, called a mask: here number {mask}.";
    format_misread() = "Some bits were misread, so the nearest possible format is taken.";
    first_copy() = "First copy, as read";
    second_copy() = "Second copy, as read";
    nearest_format() = "The nearest of the 32 possible formats";
    flipped_format() = "Five bits are always printed flipped; flipped back:";
    level_is(level) = "level {level}";
    level_means() = "against damage";
    mask_is(mask) = "mask {mask}";
    mask_means() = "one of eight";
    format_checks() = "spare bits";
    format_checks_mean() = "to catch misreads";
    mask() = "Large patches of one colour would make a code hard to read. So its maker flipped some modules, dark to light and light to dark, in a regular pattern: the mask.";
    lift_mask(number) = "To lift mask {number}, the decoder flips the same modules again. The pale parts are never masked.";
    before_mask() = "As read";
    mask_itself(number) = "Mask {number}: flip the blue ones";
    after_mask() = "With the mask lifted";

    // Grids: bytes and their repair.
    bytes() = "A group of eight bits is called a byte, and stands for a number from 0 to 255.";
    qr_zigzag() = "The bytes start at the bottom right and zigzag up and down along the red line, two columns at a time.";
    data_matrix_tiles() = "The bytes lie like tiles, in slanting rows that start at the top left.";
    bytes_counted(message, spare) = "The first {message} carry the message. The other {spare} are spare bytes, calculated from those.";
    first_bytes() = "The first bytes";
    inside_first_byte() = "Inside byte 1";
    starts_at_dot() = "from the dot on";
    message_bytes(count) = "{count} message bytes";
    spare_bytes(count) = "{count} spare bytes";
    check_notices_repair_mends() = "The check digit of a shop's barcode can only notice a mistake. Spare bytes can find mistakes and repair them: this is error correction.";
    repair(capacity) = "This code can repair any {capacity} wrong bytes.";
    repair_in_blocks(capacity) = "This code's bytes are split into blocks. It can repair {capacity} wrong bytes, if they are shared evenly among the blocks.";
    nothing_to_repair() = "Here none was wrong. Each box stands for one byte that could still be repaired.";
    repaired_here(count) = "Here it repaired {count}, outlined in green, and the message is whole.";
    repaired_beyond(count) = "Here it repaired {count}, outlined in green. It got past its usual limit because it could tell which bytes were unclear.";
    beyond_repair() = "Here there are too many. The decoder cannot even tell which they are, so it reports nothing rather than guess.";
    repair_not_trusted() = "Here the repair did not lead to a message that can be trusted, so the decoder reports nothing.";
    grid_lost(symbology) = "The decoder can no longer find the {symbology}. It depends on the fixed patterns along the edges and in the corners to lay its grid, and without a grid there is nothing to repair.";
    repaired(count) = "Bytes repaired: {count}";
    too_many_wrong() = "Too many wrong bytes";
    can_repair(count) = "It can repair up to {count}";
    block_repaired(number, blocks, count) = "Block {number} of {blocks}: {count} repaired";
    block_lost(number, blocks) = "Block {number} of {blocks}: too many";
    message_is() = "The message";

    // Grids: the text.
    qr_text() = "Now the message bytes are read as one long row of bits. The first card says how the text is packed, and the second how long it is.";
    bytes_regrouped() = "The bytes had been shared out among the blocks, and were first put back in order.";
    qr_digits() = "Digits are packed three at a time into 10 bits: the number that the bits make is the digits.";
    qr_capitals() = "Capitals and digits are packed in pairs into 11 bits. Each has a number in a list, and the pair is 45 times the first plus the second.";
    qr_bytes() = "Then each group of eight bits is looked up in the list of characters that all computers share, where 65 is A and 97 is a.";
    qr_ideographs() = "Then each Japanese or Chinese character takes 13 bits.";
    data_matrix_text() = "Now each message byte is looked up. A byte up to 128 is one character: take 1 away, and find it in the list that all computers share, where 65 is A. A byte from 130 to 229 is two digits: take 130 away.";
    data_matrix_packed() = "The last card switches to another way of packing, for what follows.";
    only_the_beginning() = "The cards show only the beginning.";
    packed_as_digits() = "stands for digits";
    packed_as_capitals() = "stands for capitals";
    packed_as_bytes() = "stands for bytes";
    packed_as_ideographs() = "stands for characters";
    count_follows(count) = "{count} of them";
    part_of_letter() = "part of a letter";
    space() = "space";
    field_mark() = "a fact begins";
    other_packing() = "other packing";
    no_text() = "Without bytes that it can trust, the decoder does not try to read a text.";

    // The meaning, for every kind of code.
    meaning_of_product() = "GS1 is the organisation that gives out these numbers. The first digits say which of its offices did, not where the product was made. The code holds no name and no price: a till looks those up by this number.";
    meaning_of_shop_label() = "A shop's own label is special: it carries its price or amount in the code. The name still has to be looked up.";
    meaning_of_fields() = "This text is a row of facts about a product or a parcel. Each begins with a short number, shown in brackets, that says what kind of fact it is.";
    meaning_of_gtin() = "GTIN is the name for a product's number, and GS1 is the organisation that gives those numbers out.";
    meaning_of_card() = "This text follows a pattern that phones know: each fact comes after a short name and a colon. Here are the first of them.";
    meaning_of_text() = "The code holds this text and nothing more. What to do with it is up to the person or the program that reads it.";
    nothing_to_look_up() = "The decoder reported nothing, so there is nothing to look up.";
    nothing_reported() = "No answer";

    // Mistakes made on purpose.
    check_notices(symbology, needed, given) = "{symbology} notices: the check digit would have to be {needed}, and it is {given}.";
    check_misses_swap(symbology) = "{symbology} misses it. The swapped digits are 5 apart, so the sum changes by 10 and still ends the same.";
    check_misses(symbology) = "{symbology} misses it: the mistakes cancel out in the sum.";
    isbn10_misses() = "ISBN-10 misses it too.";
    isbn10_notices(needed, given) = "ISBN-10 notices: it multiplies the digits by 1 to 10, so its check would have to be {needed}, and it is {given}.";

    // The worksheet.
    sheet_title(number) = "Barcodes: worksheet {number}";
    sheet_name() = "Name:";
    sheet_sums_title() = "A. Find the check digit";
    sheet_sums() = "The last digit of a barcode is there to catch mistakes. Multiply the twelve digits by 1, 3, 1, 3 and so on, and add up. Which digit must you add to make the total end in 0?";
    sheet_reading_title() = "B. Read these bars";
    sheet_reading() = "Each narrow column is called a module. The long bars only mark the ends and the middle. Above each box are seven modules: write 1 for black and 0 for white, find that pattern in the table, and put its digit in the box.";
    sheet_reading_hidden() = "The dashed box is for a digit that has no bars. Note for each of the next six digits whether you found it in row L or row G, and look those six letters up in the last row.";
    sheet_drawing_title() = "C. Draw this number";
    sheet_drawing() = "Each digit is seven narrow columns: colour in those that have a 1 in the table. The long bars are done. The right half always uses row R. Of eight digits, the first four use row L.";
    sheet_drawing_hidden() = "Of thirteen digits, the first goes in the dashed box and gets no bars. Its six letters in the last row say which row each of the next six digits uses.";
    sheet_digit() = "Digit";
    sheet_first_digit() = "As first digit";
    sheet_bars() = "Bars";
    sheet_key_title(number) = "Answer key to worksheet {number}";
    sheet_rows_used(rows) = "The rows are {rows}.";
}
