(* A product of cyclic groups as the check computes with it: in words. Of a character other than 0 and its
   opposite, the smaller number is the name of both.

        named ms k == the element or character whose number is the word k
   numbering_of ms == the order, the phase, the names of the lines and of the planes, and the generators
           names N == the lines and the planes
       cost_of N k == the dimensions that the name k takes *)
From ExactCG Require Import Prelude Pairing Heavy Symmetry Product Digits Words Containers.

Record numbering := Numbering {
  points : int;
  phase_of : int -> int -> int;
  lines : seq int;
  planes : seq int;
  basis : seq int
}.

(* The words of the shape are worked out once, before x and g are known. *)
Fixpoint word_phase ms : int -> int -> int :=
  if ms is m :: rest then
    let later := word_phase rest in
    let: (m, p, all) := (word (modulus m), word (order rest), word (order ms)) in
    fun x g => ((p * ((x mod m) * (g mod m)) + m * later (x / m) (g / m)) mod all)%uint63
  else fun _ _ => 0%uint63.

Definition numbering_of ms : numbering :=
  let those (related : rel nat) := [seq word k | k <- iota 0 (order ms) & (0 < k) && related k (opposite ms k)] in
  Numbering (word (order ms)) (word_phase ms) (those eqn) (those ltn) (map word (units ms)).

Definition names N := lines N ++ planes N.
Definition cost_of N k : nat := if among k (lines N) then 1 else 2.
Definition named ms (k : int) : product ms := element ms (natural k).

Lemma word_phaseE ms x g : small (order ms) -> natural (word_phase ms x g) = product_phase (named ms x) (named ms g).
Proof.
rewrite /named; elim: ms x g => // m ms IH x g; rewrite /small /= => bound.
have := order_gt0 ms; set p := order ms in IH bound * => p_gt0; set q := modulus m in bound *.
have q_gt0 : 0 < q by [].
have [qK pK] : natural (word q) = q /\ natural (word p) = p by rewrite !wordK //; nia.
have /(IH (x / word q)%uint63 (g / word q)%uint63) : small p by rewrite /small; nia.
rewrite !natural_div qK => later; rewrite -later.
have : natural (word_phase ms (x / word q) (g / word q)) < p by rewrite later -product_phase_mod ltn_mod.
move: (word_phase _ _ _) => v v_lt; move: (ltn_pmod (natural x) q_gt0) (ltn_pmod (natural g) q_gt0).
have digit w : natural w %% q = natural (w mod word q) by rewrite natural_mod qK.
rewrite !digit; move: (x mod _)%uint63 (g mod _)%uint63 => a b a_lt b_lt.
have ab : natural (a * b) = natural a * natural b by apply: naturalM; nia.
have pab_le : (Z.of_nat (p * (natural a * natural b)) <= 2 ^ 20 * 2 ^ 20)%Z.
  by have := leq_mul (leqnn p) (leq_mul (ltnW a_lt) (ltnW b_lt)); nia.
have qv_le : (Z.of_nat (q * natural v) <= 2 ^ 20)%Z by nia.
have pab : natural (word p * (a * b)) = p * (natural a * natural b) by rewrite naturalM pK ab //; lia.
have qv : natural (word q * v) = q * natural v by rewrite naturalM qK //; lia.
by rewrite natural_mod wordK ?naturalD ?pab ?qv //; lia.
Qed.

Section Sound.
Variable ms : seq nat.
Hypothesis is_small : small (order ms).
Let N := numbering_of ms.
Implicit Types (x : product ms) (k : int).

Let numberE (i : nat) : i <= order ms -> natural (word i) = i.
Proof. by move=> i_le; apply: wordK; move: is_small; rewrite /small; lia. Qed.

Let named_number x : named ms (word (number x)) = x.
Proof. by rewrite /named numberE ?numberK // ltnW ?number_lt. Qed.

Lemma pointsE : natural (points N) = #|product ms|.
Proof. by rewrite card_product numberE. Qed.

Lemma phase_ofE k g : natural (phase_of N k g) = phase (characters ms) (named ms k) (named ms g).
Proof. exact: word_phaseE. Qed.

Lemma named_neq0 k : (0 <? k)%uint63 && (k <? points N)%uint63 -> named ms k != 0%R.
Proof. by rewrite !natural_lt pointsE card_product => /andP[k_gt0 k_lt]; rewrite -number_eq0 elementK // -lt0n. Qed.

Lemma basis_generates x : combination (map (named ms) (basis N)) (digits x) = x.
Proof.
rewrite -map_comp -[RHS]units_generate; congr combination; apply/eq_in_map => u /(allP (units_lt ms)) /ltnW u_le.
by rewrite /= /named numberE.
Qed.

Let thoseP (related : rel nat) k :
  reflect (exists x, [/\ k = word (number x), x != 0%R & related (number x) (number (- x)%R)])
          (k \in [seq word i | i <- iota 0 (order ms) & (0 < i) && related i (opposite ms i)]).
Proof.
apply: (iffP mapP) => [[i]|[x [-> x_neq0 relates]]].
  rewrite mem_filter mem_iota oppositeE => /andP[/andP[i_gt0 relates] /andP[_ i_lt]] ->.
  by exists (element ms i); rewrite -number_eq0 -lt0n elementK.
by exists (number x); rewrite // mem_filter mem_iota lt0n number_eq0 x_neq0 oppositeE numberK relates number_lt.
Qed.

Let costE x : cost x = (number x != number (- x)%R).+1.
Proof. by rewrite /cost cards2 (can_eq (@numberK ms)). Qed.

Lemma line_cost k : k \in lines N -> cost (named ms k) = 1.
Proof. by case/(thoseP eqn) => x [-> _ /eqnP same]; rewrite named_number costE -same eqxx. Qed.

Lemma plane_cost k : k \in planes N -> cost (named ms k) = 2.
Proof. by case/(thoseP ltn) => x [-> _ /ltn_eqF differ]; rewrite named_number costE differ. Qed.

Lemma cost_ofE k : k \in names N -> cost_of N k = cost (named ms k).
Proof. by rewrite /cost_of amongE mem_cat; case: ifP => [/line_cost|_ /plane_cost]. Qed.

Let namesP k : reflect (exists x, [/\ k = word (number x), x != 0%R & number x <= number (- x)%R]) (k \in names N).
Proof.
rewrite mem_cat; apply: (iffP orP) => [[/(thoseP eqn)|/(thoseP ltn)]|] [x [-> x_neq0]].
- by move/eqnP/eq_leq; exists x.
- by move/ltnW; exists x.
by rewrite leq_eqVlt => /orP[same|less]; [left; apply/(thoseP eqn) | right; apply/(thoseP ltn)]; exists x.
Qed.

Lemma has_name x : x != 0%R -> exists2 k, k \in names N & named ms k \in [set x; - x]%R.
Proof.
move=> x_neq0; have /orP[le|le] := leq_total (number x) (number (- x)%R).
  by exists (word (number x)); [apply/namesP; exists x | rewrite named_number set21].
by exists (word (number (- x)%R)); [apply/namesP; exists (- x)%R; rewrite oppr_eq0 opprK | rewrite named_number set22].
Qed.

Lemma names_apart k ks : {subset k :: ks <= names N} -> (named ms k \in span (map (named ms) ks)) -> k \in ks.
Proof.
move=> all_names; have /namesP[x [-> _ x_le]] := all_names k (mem_head _ _).
have is_name l : l \in ks -> l \in names N by move=> listed; rewrite all_names // inE listed orbT.
rewrite named_number inE => /orP[] /mapP[l listed]; have /namesP[y [defl _ y_le]] := is_name l listed.
  by rewrite defl named_number => ->; rewrite -defl.
rewrite defl named_number => defy; rewrite -defy opprK in y_le.
by rewrite (@anti_leq (number x) (number (- x)%R)) ?x_le // defy -defl.
Qed.

End Sound.
