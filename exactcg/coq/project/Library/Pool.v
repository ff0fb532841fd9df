(* A pool of witnesses settles every way to fill the room that is left with lighter and lighter characters.

   step room taken pool next == the pool settles the room at once, or next settles each name that may follow
     settled room taken pool == the pool settles all that may follow the names taken *)
From ExactCG Require Import Prelude Spectrum Heavy Product Words Containers Numbering Cosines Standing.

Section Check.
Local Open Scope uint63_scope.
Variables (N : numbering) (level : int).

Definition step (room : nat) (taken : seq int) (pool : seq standing) (next : int -> nat -> int -> bool) :=
  let each c room' := every (fun x => if among x taken then true else next c room' x) in
  if pool is [::] then false else
  if room is after_line.+1 then
    if some (closes room) pool then true else
    if each 1 after_line (lines N) then if after_line is after_plane.+1 then each 2 after_plane (planes N) else true
    else false
  else true.

Fixpoint settled room taken pool {struct room} :=
  step room taken pool (fun c room' x =>
    if room' is O then some (survives level c x) pool
    else settled room' (x :: taken) (advance level c x pool)).

End Check.

Section Sound.
Local Open Scope ring_scope.
Variables (ms : seq nat) (level : int) (n : nat) (z : product ms -> R).
Let N := numbering_of ms.
Hypothesis is_small : small (order ms).
Hypothesis level_small : (real level <= 3 * scale)%Re.
Hypothesis z_spectrum : spectrum (characters ms) n (real level / scale) z.

Let top taken := heaviest z (map (named ms) taken).

(* If the step passes, the next character of the spectrum is one that it has handed on. *)
Lemma step_sound room taken weight pool next :
    small room -> top taken room weight -> List.Forall (backed level z taken weight) pool ->
    step N room taken pool next ->
  exists c room' k (weight' : R),
    [/\ (room' < room)%N, next c room' k, top (k :: taken) room' weight'
      & List.Forall (backed level z (k :: taken) weight') (advance level c k pool)].
Proof.
move=> room_small on_top all_backed; have /List.Forall_forall each_backed := all_backed.
have [ended|[x x_neq0 follows]] := heaviest_next z_spectrum on_top.
  by case: all_backed => // p rest /(exhausted z_spectrum ended).
have [k is_name /follows[light fits next_top]] := has_name is_small x_neq0.
have fresh : among k taken = false by rewrite amongE; apply: contraNF light => listed; rewrite inE map_f.
have still_open : some (closes room) pool = false.
  apply/negP => /someP[p /each_backed /(closes_sound z_spectrum on_top) refuted]; rewrite /closes real_le => closed.
  apply: refuted; apply: le_trans (real_div _ (word room)).
  by rewrite [real (word _)]real_natural wordK ?mulr_natr ?ler_wmuln2r //; move: room_small; rewrite /small; lia.
move=> stepped; exists (word (cost (named ms k))), (room - cost (named ms k))%N, k, (z (named ms k)).
have cost_gt0 : (0 < cost (named ms k))%N by rewrite /cost cards2.
have next_backed := advance_backed is_small level_small z_spectrum light (light_below on_top light) all_backed.
split=> //; first by lia.
move: stepped is_name fits; rewrite /step still_open mem_cat; case: (pool) => // _ _.
case: (room) => [|after_line]; first by lia.
case/andP=> /allP on_lines on_planes /orP[is_line|is_plane].
  by move: (on_lines k is_line); rewrite fresh (line_cost is_small) // subn1.
rewrite (plane_cost is_small) //; case: after_line {on_lines} on_planes => // after_plane /allP /(_ k is_plane).
by rewrite fresh subn2.
Qed.

Lemma settledE room taken pool : settled N level room taken pool =
  step N room taken pool (fun c room' x =>
    if room' is O then some (survives level c x) pool else settled N level room' (x :: taken) (advance level c x pool)).
Proof. by case: room. Qed.

Theorem settled_sound room taken weight pool :
    small room -> top taken room weight -> List.Forall (backed level z taken weight) pool ->
  ~ settled N level room taken pool.
Proof.
elim/ltn_ind: room taken weight pool => room IH taken weight pool room_small on_top all_backed.
rewrite settledE => /(step_sound room_small on_top all_backed)[c [[|room'] [k [weight' [less + next_top]]]]].
  rewrite /advance -[some _ _]/(has _ _) has_count -size_filter.
  by case: (filter _ _) => //= p rest _ /List.Forall_cons_iff[/(exhausted z_spectrum next_top)].
by move=> + next_backed; apply: IH next_top next_backed => //; move: room_small; rewrite /small; lia.
Qed.

End Sound.
