# usage: perl marpa_peer.pl [--lines] GRAMMAR INPUT
# Marpa::R2 as a recogniser. An end marker stands in for building a parse.
use strict;
use warnings;
use Marpa::R2;

my $by_lines = $ARGV[0] eq '--lines' && shift;
open my $grammar_file, '<', $ARGV[0] or die "$ARGV[0]: $!";
open my $input_file,   '<', $ARGV[1] or die "$ARGV[1]: $!";

# Marpa reserves names that end in some brackets, so each gets a suffix.
my (@rules, %is_word);
while (<$grammar_file>) {
    my ($head, undef, @body) = split;
    for (@body) { s/^['"](.+)['"]$/$1 word/ ? $is_word{$_} = 1 : s/$/ rule/ }
    push @rules, ["$head rule", \@body];
}
my $grammar = Marpa::R2::Grammar->new({
    start => 'whole', rules => [['whole', [$rules[0][0], 'end']], @rules],
    terminals => ['end', keys %is_word], warnings => 0, infinite_action => 'quiet'});
$grammar->precompute;

sub accepts {
    my $recogniser = Marpa::R2::Recognizer->new({grammar => $grammar, too_many_earley_items => 0});
    for my $word (split ' ', shift) {
        return 0 unless $is_word{"$word word"} && defined $recogniser->read("$word word");
    }
    return defined $recogniser->read('end');
}

local $/ = $by_lines ? "\n" : undef;
print accepts($_) ? "accept\n" : "reject\n" while <$input_file>;
