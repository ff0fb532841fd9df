(* The check for one group. A node says that no spectrum has its names as the heaviest and fits the others in its
   room. Each name that may follow is settled by the node's witnesses, or linked to a node with less room.

   check_node nodes v == the node v holds, if those with less room in the array nodes do
     check_nodes n vs == the first of vs has no names and all the room, and every one holds *)
From ExactCG Require Import Prelude Pairing Spectrum Heavy Product Words Containers Numbering Cosines.
From ExactCG Require Import Mixture Standing Pool Link.

Record node := Node { room : nat; heavy : seq int; witnesses : seq mixture; links : seq link }.

Section Check.
Variables (N : numbering) (closenesses : array int) (level : int).

Definition linked (nodes : array node) (v : node) (room' : nat) (x : int) :=
  some (fun l => if (added l =? x)%uint63 then
                   let u := nodes.[target l] in (room u == room') && carries N l (x :: heavy v) (heavy u)
                 else false) (links v).

Definition check_node (nodes : array node) (v : node) :=
  let pool := map (enter N closenesses level (heavy v)) (witnesses v) in
  [&& uniq (heavy v), every (among^~ (names N)) (heavy v), every (is_witness N) (witnesses v),
      every (fun p => every (fun h => level <=? (gains p).[h])%uint63 (heavy v)) pool
    & step N (room v) (heavy v) pool (fun c room' x =>
        if linked nodes v room' x then true else settled N level room' (x :: heavy v) (advance level c x pool))].

Definition check_nodes (n : nat) (vs : seq node) :=
  if vs is root :: _ then [&& room root == n, nilp (heavy root) & every (check_node (indexed root vs)) vs] else false.

End Check.

Section Sound.
Variables (ms : seq nat) (closenesses : array int) (level : int) (n : nat).
Let N := numbering_of ms.
Let is_spectrum := spectrum (characters ms) n (real level / scale).
Hypothesis is_small : small (order ms).
Hypothesis table_sound : bounds closenesses (fun k => 2 + 1 * cos (turn (order ms) k))%Re.
Hypothesis level_small : (real level <= 3 * scale)%Re.

Lemma check_node_sound nodes v z weight :
    (forall i, check_node N closenesses level nodes nodes.[i]) -> check_node N closenesses level nodes v ->
    small (room v) -> is_spectrum z -> ~ heaviest z (map (named ms) (heavy v)) (room v) weight.
Proof.
move=> all_checked; have [bound] := ubnP (room v); elim: bound v z weight => // bound IH v z weight under_bound.
case/and5P=> distinct /allP listed are_witnesses gaining + room_small z_spectrum on_top.
have are_names : {subset heavy v <= names N} by move=> h /listed; rewrite amongE.
pose pool := map (enter N closenesses level (heavy v)) (witnesses v).
have all_backed : List.Forall (backed level z (heavy v) weight) pool.
  rewrite /pool; elim: (witnesses v) are_witnesses gaining => [_ _|w ws IHws]; first by constructor.
  case/andP=> is_w /IHws rest /andP[gains_w /rest]; constructor=> //.
  exact: (enter_backed is_small table_sound z_spectrum on_top distinct are_names is_w gains_w).
case/(step_sound is_small level_small z_spectrum room_small on_top all_backed).
move=> c [room' [k [weight' [less + next_top]]]].
have still_small : small room' by move: room_small; rewrite /small; lia.
case/orP=> [/someP[l _ /and3P[_ /eqP same_room carried]] _|+ next_backed].
  have [z' z'_spectrum] := carries_sound is_small carried z_spectrum next_top.
  by rewrite -same_room; apply: IH; rewrite // same_room //; apply: leq_trans less _.
by move: (settled_sound is_small level_small z_spectrum still_small next_top next_backed).
Qed.

Theorem check_nodes_sound vs z : small n -> check_nodes N closenesses level n vs -> ~ is_spectrum z.
Proof.
case: vs => // root vs n_small /and3P[/eqP all_room /nilP no_names checked] z_spectrum.
have /andP[root_checked _] := checked.
apply: (check_node_sound (indexedP root_checked checked) root_checked _ z_spectrum); rewrite all_room // no_names.
exact: heaviest_nil z_spectrum.
Qed.

End Sound.
