type regexp
type split_result = Text of string | Delim of string
val regexp, regexp_case_fold, regexp_string, regexp_string_case_fold : string -> regexp
val quote, matched_string : string -> string
val string_match, string_partial_match : regexp -> string -> int -> bool
val search_forward, search_backward : regexp -> string -> int -> int
val match_beginning, match_end : unit -> int
val matched_group : int -> string -> string
val group_beginning, group_end : int -> int
val global_replace, replace_first : regexp -> string -> string -> string
val global_substitute, substitute_first : regexp -> (string -> string) -> string -> string
val replace_matched : string -> string -> string
val split, split_delim : regexp -> string -> string list
val bounded_split, bounded_split_delim : regexp -> string -> int -> string list
val full_split : regexp -> string -> split_result list
val bounded_full_split : regexp -> string -> int -> split_result list
val string_before, string_after, first_chars, last_chars : string -> int -> string
