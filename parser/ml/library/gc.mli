type stat = { minor_words : float; promoted_words : float; major_words : float; minor_collections :
    int; major_collections : int; heap_words : int; heap_chunks : int; live_words : int; live_blocks
    : int; free_words : int; free_blocks : int; largest_free : int; fragments : int; compactions :
    int; top_heap_words : int; stack_size : int; forced_major_collections : int }
type control = { mutable minor_heap_size : int; mutable major_heap_increment : int; mutable
    space_overhead : int; mutable verbose : int; mutable max_overhead : int; mutable stack_limit :
    int; mutable allocation_policy : int; window_size : int; custom_major_ratio : int;
    custom_minor_ratio : int; custom_minor_max_size : int }
type alarm
val stat, quick_stat : unit -> stat
val counters : unit -> float * float * float
val minor_words, allocated_bytes : unit -> float
val get : unit -> control
val set : control -> unit
val minor, major, full_major, compact, finalise_release, eventlog_pause, eventlog_resume : unit ->
    unit
val major_slice, get_bucket : int -> int
val print_stat : out_channel -> unit
val get_minor_free, get_credit, huge_fallback_count : unit -> int
val finalise : ('a -> unit) -> 'a -> unit
val finalise_last : (unit -> unit) -> 'a -> unit
val create_alarm : (unit -> unit) -> alarm
val delete_alarm : alarm -> unit
